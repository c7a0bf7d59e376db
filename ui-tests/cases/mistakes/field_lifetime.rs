use enhance::prelude::*;

#[derive(Managed)]
struct Backup<'a> { //~ 'static
    host: std::borrow::Cow<'a, str>,
}

fn main() {}
