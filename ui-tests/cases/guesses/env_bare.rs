use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(env)] //~ env = "
    port: u16,
}

fn main() {}
