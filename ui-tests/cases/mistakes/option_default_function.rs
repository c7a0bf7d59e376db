use enhance::prelude::*;

fn usual_keep() -> u16 {
    7
}

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(default = usual_keep)] //~ call
    keep: u16,
}

fn main() {}
