use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(example = "a", "b")] //~ brackets
    tags: Vec<String>,
}

fn main() {}
