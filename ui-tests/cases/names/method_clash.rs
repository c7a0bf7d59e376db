use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Repo {
    tag: u8,
    set_tag: u8,
}

fn main() {}
