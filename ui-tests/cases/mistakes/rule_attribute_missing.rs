use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

struct Backups;

#[rules]
impl Backups {
    fn keep(_: &mut Dsl<Backup>) {} //~ #[mutate]
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
