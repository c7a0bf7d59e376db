use enhance::prelude::*;

#[derive(Managed)]
#[managed(deny_unknown_fields)]
struct Job {
    #[managed(requried)]
    a: u8,
    #[managed("b")]
    b: u8,
}

fn main() {}
