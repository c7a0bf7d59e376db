use enhance::prelude::*;

struct Level;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(with = Level)] //~ Converter
    level: Option<Level>,
}

fn main() {}
