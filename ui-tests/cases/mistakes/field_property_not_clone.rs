use enhance::prelude::*;

#[derive(Managed)]
struct Cipher {
    bits: u16,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    cipher: Property<Cipher>, //~ Clone
}

fn main() {}
