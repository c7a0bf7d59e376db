use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    runs: Vec<std::time::Instant>, //~ with
}

fn main() {}
