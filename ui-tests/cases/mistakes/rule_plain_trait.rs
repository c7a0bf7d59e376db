use enhance::prelude::*;

trait Job: Managed {}

struct Backups;

#[rules]
impl Backups {
    #[model]
    fn jobs(_: &mut Dsl<ModelMap<dyn Job>>) {} //~ #[enhance]
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
