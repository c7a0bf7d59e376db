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
fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.register::<dyn Task, Shell>("shell")?; //~ is not implemented for `Shell`
    Ok(())
}
