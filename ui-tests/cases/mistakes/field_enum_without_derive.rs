use enhance::prelude::*;

enum Style { A, B }
#[derive(Managed)]
#[enhance(coerce)]
struct Settings {
    value: Style, //~ derive(Managed)
}
fn main() {}
