use enhance::prelude::*;

struct Foreign;

#[derive(Managed)]
#[enhance(coerce)]
struct Job {
    bare: Foreign,
    #[managed(default = "x")]
    nested: Option<std::time::Instant>,
}

#[derive(Managed)]
struct Wrapper(Foreign);

#[derive(Managed)]
enum Choice {
    Off,
    On(Foreign),
}

fn main() {}
