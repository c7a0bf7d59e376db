use enhance::prelude::*;

fn check(_: &u32) -> Result<(), String> { Ok(()) }
#[derive(Managed)]
struct Settings {
    #[managed(validate = "check")] //~ quotes
    value: u32,
}
fn main() {}
