use enhance::prelude::*;
use std::time::Duration;

#[derive(Managed)]
struct Job {
    #[managed(range = 1..)]
    label: String,
    #[managed(length = 1..)]
    tries: u8,
    #[managed(range = 0.5..)]
    depth: u8,
    #[managed(range = 5..)]
    pause: Duration,
    #[managed(example = true)]
    size: u8,
}

fn main() {}
