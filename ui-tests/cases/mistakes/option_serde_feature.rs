use enhance::prelude::*;

struct Level;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(serde)]
    level: Option<Level>, //~ serde
}

fn main() {}
