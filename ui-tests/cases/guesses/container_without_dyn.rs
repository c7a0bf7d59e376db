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

#[rules]
impl Packing {
    #[model]
    fn tasks(tasks: &mut Dsl<ModelMap<Task>>) { //~ dyn
        tasks.create_as::<Shell>("a", |_| {});
    }
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.apply(Packing)?;
    model.close_all()?;
    Ok(())
}
