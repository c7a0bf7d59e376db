use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    window: (u8, u8), //~ struct
}

fn main() {}
