use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(flag, short = "w")] //~ 'w'
    value: u32,
}
fn main() {}
