use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Job {
    #[managed(read_only)]
    id: u8,
    #[managed(name)]
    name: String,
}

fn configure(job: &mut Dsl<Job>) {
    job.set_id(1);
    job.id(1);
    job.name("other");
}

fn main() {}
