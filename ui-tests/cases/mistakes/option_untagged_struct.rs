use enhance::prelude::*;

#[derive(Managed)]
#[managed(untagged)] //~ enum
struct Backup {
    keep: u16,
}

fn main() {}
