use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    cipher: Cipher,
}

#[derive(Managed)]
struct Cipher {
    bits: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.cipher(Cipher { bits: 256 }); //~ set_
}

fn main() {}
