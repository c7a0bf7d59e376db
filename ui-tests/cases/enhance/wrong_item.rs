use enhance::prelude::*;

#[enhance]
fn run() {}

#[derive(Managed)]
#[enhance(coerce, setters)]
enum Packing {
    Tar,
}

#[derive(Managed)]
#[enhance(extensible)]
struct Port(u16);

fn main() {}
