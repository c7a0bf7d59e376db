use enhance::prelude::*;

#[enhance]
trait Unmanaged {}

#[enhance]
trait Generic<T>: Managed {}

#[enhance]
trait Producer: Managed {
    type Output;
}

fn main() {}
