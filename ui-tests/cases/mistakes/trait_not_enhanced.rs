use enhance::prelude::*;

trait Task: Managed {
    fn run(&self);
}
#[derive(Managed)]
struct Settings {
    value: ModelMap<dyn Task>, //~ #[enhance]
}
fn main() {}
