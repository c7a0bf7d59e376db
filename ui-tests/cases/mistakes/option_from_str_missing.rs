use enhance::prelude::*;

struct Level;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(from_str)]
    level: Option<Level>, //~ FromStr
}

fn main() {}
