use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    host: &'static str, //~ String
}

fn main() {}
