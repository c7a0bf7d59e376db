use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Settings {
    #[enhance(default = 3)] //~ #[managed
    value: u32,
}
fn main() {}
