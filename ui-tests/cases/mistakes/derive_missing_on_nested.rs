use enhance::prelude::*;

struct Cipher;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    cipher: Cipher, //~ derive(Managed)
}

fn main() {}
