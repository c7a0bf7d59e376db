use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

struct Backups;

#[rules]
impl Backups {
    #[model]
    fn backup(_: &mut Backup) {} //~ Dsl
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
