use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(range = 1..=9)]
    host: String, //~ length
}

fn main() {}
