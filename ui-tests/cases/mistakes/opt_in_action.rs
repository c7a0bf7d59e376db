use enhance::prelude::*;

#[derive(Managed)]
#[enhance(set_methods)]
struct Backup {
    cipher: Cipher,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Cipher {
    bits: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.cipher(|_| {}); //~ actions
}

fn main() {}
