use enhance::prelude::*;

#[enhance]
trait Task: Managed {}

#[derive(Managed)]
struct Archive {
    retries: u32,
}

fn fill(tasks: &mut Dsl<ModelMap<dyn Task>>) {
    tasks.create_as::<Archive>("archive", |_| {});
}

fn main() {}
