use enhance::prelude::*;

struct Backup;

struct Backups;

#[rules]
impl Backups {
    #[model]
    fn backup(_: &mut Dsl<Backup>) {} //~ derive(Managed)
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
