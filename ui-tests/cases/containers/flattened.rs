use enhance::prelude::*;

#[derive(Managed)]
struct Step {
    count: u32,
}

#[derive(Managed)]
struct Site {
    #[managed(flatten)]
    steps: ModelMap<Step>,
}

fn main() {}
