use enhance::prelude::*;

#[derive(Managed)]
struct Profile {
    #[managed(one_or_many)]
    name: String,
    #[managed(replace)]
    retries: u8,
}

fn main() {}
