use enhance::prelude::*;

struct Conn;
#[derive(Managed)]
struct Settings {
    #[managed(skip)]
    c: Conn, //~ Default
}
fn main() {}
