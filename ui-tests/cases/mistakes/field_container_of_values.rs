use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    hosts: ModelMap<String>, //~ Vec
}

fn main() {}
