use enhance::prelude::*;

#[enhance]
trait Job: Managed {}

fn add(jobs: &mut Dsl<ModelMap<dyn Job>>) {
    jobs.create("daily", |_| {}); //~ create_as
}

fn main() {}
