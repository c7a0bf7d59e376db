use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(flatten)]
    keep: u16, //~ struct
}

fn main() {}
