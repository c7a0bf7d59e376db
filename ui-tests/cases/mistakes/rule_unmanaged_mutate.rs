use enhance::prelude::*;

struct Backup;

struct Backups;

#[rules]
impl Backups {
    #[mutate]
    fn keep(backup: &mut Dsl<Backup>) { //~ derive(Managed)
        backup.keep(7);
    }
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
