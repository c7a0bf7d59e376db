use enhance::prelude::*;

#[enhance]
trait Task: Managed {
    fn run(&self);
}
#[derive(Managed)]
#[enhance(coerce)]
struct Shell {
    command: String,
}
#[derive(Managed)]
struct Settings {
    value: Vec<Box<dyn Task>>, //~ ModelSet
}
fn main() {}
