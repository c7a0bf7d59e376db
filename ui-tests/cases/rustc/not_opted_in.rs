use enhance::prelude::*;

#[derive(Managed)]
#[enhance(set_methods)]
struct Job {
    retries: u8,
}

fn configure(job: &mut Dsl<Job>) {
    job.set_retries(5);
    job.ext();
}

fn main() {}
