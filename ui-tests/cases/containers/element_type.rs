use enhance::prelude::*;

#[derive(Managed)]
struct Project {
    names: ModelMap<String>,
}

fn main() {}
