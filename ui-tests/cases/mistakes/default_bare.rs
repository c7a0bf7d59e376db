use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(default)] //~ default =
    value: String,
}
fn main() {}
