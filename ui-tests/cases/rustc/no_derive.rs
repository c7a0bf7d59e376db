use enhance::prelude::*;

#[enhance(coerce)]
struct Job {
    retries: u8,
}

fn main() {}
