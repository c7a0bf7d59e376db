use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Shell {
    command: String,
}

struct Packing;

#[rules]
impl Packing {
    #[model]
    fn steps(tasks: &mut Dsl<ModelMap<Shell>>) {
        tasks.create("a"); //~ provide the argument
    }
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.apply(Packing)?;
    model.close_all()?;
    Ok(())
}
