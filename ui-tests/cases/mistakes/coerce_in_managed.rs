use enhance::prelude::*;

#[derive(Managed)]
#[managed(coerce)] //~ #[enhance(
struct Settings {
    value: u32,
}
fn main() {}
