use enhance::prelude::*;

#[derive(Managed)]
#[enhance(setters)]
struct Job {
    #[deprecated = "use `workers`"]
    threads: u8,
}

#[deny(deprecated)]
fn configure(job: &mut Dsl<Job>) {
    job.set_threads(5);
}

fn main() {}
