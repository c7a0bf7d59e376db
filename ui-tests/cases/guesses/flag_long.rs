use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(long, short = 'p')] //~ write `flag`
    port: u16,
}

fn main() {}
