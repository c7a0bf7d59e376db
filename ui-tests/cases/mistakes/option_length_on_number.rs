use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(length = 1..)]
    keep: u16, //~ range
}

fn main() {}
