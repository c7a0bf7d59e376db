use enhance::prelude::*;

#[enhance]
trait Task: Managed {}

fn fill(tasks: &mut Dsl<ModelMap<dyn Task>>) {
    tasks.create("pack", |_| {});
}

fn main() {}
