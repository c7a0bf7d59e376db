use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    hosts: std::collections::VecDeque<String>, //~ Vec
}

fn main() {}
