use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(one_or_many)]
    keep: u16, //~ list
}

fn main() {}
