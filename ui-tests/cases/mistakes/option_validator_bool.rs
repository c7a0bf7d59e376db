use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(validate = |keep| *keep > 0)] //~ Result
    keep: u16,
}

fn main() {}
