use enhance::prelude::*;

#[derive(Managed)]
struct Job {
    #[managed(default = true)]
    tries: u8,
    #[managed(flatten)]
    depth: u8,
    #[managed(append)]
    label: String,
    #[managed(name)]
    id: u8,
    #[managed(validate = |n| *n > 0)]
    size: u8,
}

#[derive(Managed)]
#[managed(from_str)]
struct Version(u8);

#[derive(Managed)]
#[managed(default)]
struct Pool {
    size: u8,
}

fn main() {}
