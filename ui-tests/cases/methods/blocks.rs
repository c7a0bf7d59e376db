use enhance::prelude::*;

#[derive(Managed)]
struct Job {
    n: u8,
}

#[enhance]
impl Default for Job {
    fn default() -> Self {
        Self { n: 1 }
    }
}

#[enhance(coerce)]
impl Job {}

trait Task {}

#[enhance]
impl dyn Task {}

fn main() {}
