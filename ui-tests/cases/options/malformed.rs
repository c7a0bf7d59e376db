use enhance::prelude::*;

#[derive(Managed)]
#[managed(rename_all = "kebab", crate = 1)]
struct Job {
    #[managed(default)]
    a: u8,
    #[managed(rename = b, secret = true)]
    b: u8,
    #[managed(with = 3)]
    c: u8,
    #[managed(secret required)]
    d: u8,
    #[managed = "skip"]
    e: u8,
}

fn main() {}
