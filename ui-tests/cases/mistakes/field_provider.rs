use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Settings {
    value: Provider<String>, //~ Property
}
fn main() {}
