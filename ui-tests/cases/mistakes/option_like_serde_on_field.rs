use enhance::prelude::*;

#[derive(Managed)]
struct Backup {
    #[managed(like_serde)] //~ type
    keep: u16,
}

fn main() {}
