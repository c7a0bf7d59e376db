use enhance::prelude::*;

#[derive(Managed)]
#[managed(from_str)] //~ FromStr
struct Level(u8);

fn main() {}
