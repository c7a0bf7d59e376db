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
impl Task for Shell {
    fn run(&self) {}
}
struct Packing;
#[rules(id = "p")]
impl Packing {
    #[mutate]
    fn configure(t: &mut Dsl<ModelMap<dyn Task>>) {
        t.create::<Shell>("x", |s| { s.command("a"); }); //~ create_as
    }
}
fn main() {}
