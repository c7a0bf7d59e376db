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
struct Packing;
#[rules(id = "p")]
impl Packing {
    #[mutate]
    fn configure(t: &mut Dsl<ModelMap<dyn Task>>) {
        t.create_as::<Shell>("x", |_| {}); //~ Task
    }
}
fn main() {}
