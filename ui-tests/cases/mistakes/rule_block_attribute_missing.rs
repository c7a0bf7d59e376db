use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

struct Backups;

impl Backups {
    #[mutate] //~ #[rules]
    fn keep(_: &mut Dsl<Backup>) {}
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
