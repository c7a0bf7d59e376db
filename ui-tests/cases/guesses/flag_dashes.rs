use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(flag = "--listen")] //~ without its leading dashes
    port: u16,
}

fn main() {}
