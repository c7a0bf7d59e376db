use enhance::prelude::*;

#[rules(id = "p")] //~ impl
struct Packing;
fn main() {}
