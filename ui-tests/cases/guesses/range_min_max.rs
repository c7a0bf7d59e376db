use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(range(min = 1, max = 9), default = 3)] //~ range = 0..=9
    level: u8,
}

fn main() {}
