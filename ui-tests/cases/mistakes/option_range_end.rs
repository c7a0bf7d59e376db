use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(range = 1..=9.5)] //~ u16
    keep: u16,
}

fn main() {}
