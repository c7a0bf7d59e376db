use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(range(min = 0, max = 9))] //~ range = 
    value: u32,
}
fn main() {}
