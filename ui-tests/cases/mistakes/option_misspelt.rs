use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(defualt = 7)] //~ default
    keep: u16,
}

fn main() {}
