use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(default = Some("nas"))] //~ Some
    host: Option<String>,
}

fn main() {}
