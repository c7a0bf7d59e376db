use enhance::prelude::*;

#[derive(Managed)]
struct Step {
    count: u32,
}

fn fill(steps: &mut Dsl<ModelMap<Step>>) {
    steps.create("first", |_| {
        steps.create("second", |_| {});
    });
}

fn main() {}
