use enhance::prelude::*;

trait Job: Managed {}

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

struct Backups;

#[rules]
impl Backups {
    #[mutate]
    fn keep(_: &mut Dsl<Backup>, _: &dyn Job) {} //~ #[enhance]
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
