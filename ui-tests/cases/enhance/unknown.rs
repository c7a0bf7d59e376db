use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coer, rename_all = "kebab-case")]
struct Job {
    n: u8,
}

// The struct and its methods are still there.
fn bump(job: &mut Dsl<Job>) {
    let next = job.n + 1;
    job.set_n(next);
}

fn main() {}
