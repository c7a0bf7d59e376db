use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(default = true)] //~ u16
    keep: u16,
}

fn main() {}
