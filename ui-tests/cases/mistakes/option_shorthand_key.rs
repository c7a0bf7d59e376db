use enhance::prelude::*;

#[derive(Managed)]
#[managed(shorthand = "kep")] //~ keep
struct Backup {
    keep: u16,
}

fn main() {}
