use enhance::prelude::*;

#[derive(Managed)]
struct Inner {}

#[derive(Managed)]
struct Job {
    #[managed(from_str, serde)]
    twice: u8,
    #[managed(flatten, from_str)]
    flattened: Inner,
    #[managed(verbatim)]
    names: Vec<String>,
    #[managed(verbatim = "yes")]
    report: Option<std::path::PathBuf>,
    next: Box<Job>,
}

#[derive(Managed)]
#[managed(verbatim)]
struct Whole {}

fn main() {}
