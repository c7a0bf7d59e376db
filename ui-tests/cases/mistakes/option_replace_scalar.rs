use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(replace)]
    keep: u16, //~ map
}

fn main() {}
