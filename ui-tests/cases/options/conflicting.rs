use enhance::prelude::*;

#[derive(Managed)]
struct Job {
    #[managed(skip, required)]
    a: u8,
    #[managed(default = 1, default = 2)]
    b: u8,
    #[managed(default = 1, required)]
    c: u8,
    #[managed(flatten, rename = "more")]
    d: std::collections::BTreeMap<String, u8>,
    #[managed(name, default = "job")]
    e: String,
}

fn main() {}
