use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    cipher: Cipher,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Cipher {
    bits: u16,
}

fn main() {
    let _ = model! {
        backup(Backup) {
            ciper { bits = 256; } //~ cipher {
        }
    };
}
