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
fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.apply(model! {
        tasks(ModelMap<Task>) { } //~ dyn
    })?;
    Ok(())
}
