use enhance::prelude::*;

#[enhance]
trait Task { //~ Managed
    fn run(&self);
}
#[derive(Managed)]
struct Settings {
    value: ModelMap<dyn Task>,
}
fn main() {}
