use enhance::prelude::*;

#[derive(Managed)]
#[managed(untagged, shorthand = "perod")]
struct Timeout {
    period: u8,
    #[managed(append, replace)]
    tags: Vec<String>,
    #[managed(replace)]
    steps: ModelMap<Step>,
}

#[derive(Managed)]
struct Step {
    #[managed(flatten, replace, one_or_many)]
    rest: std::collections::BTreeMap<String, u8>,
}

#[derive(Managed)]
#[managed(tag = "type", untagged, shorthand = "count")]
enum Threads {
    Fixed { count: u8 },
}

#[derive(Managed)]
#[managed(replace)]
enum Level {
    Low,
}

#[derive(Managed)]
#[managed(shorthand = "0")]
struct Port(u16);

fn main() {}
