use enhance::prelude::*;

#[derive(Managed)]
#[managed(env_prefix = "APP")] //~ Source::env
struct Settings {
    port: u16,
}

fn main() {}
