use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

struct Backups;

#[rules]
impl Backups {
    #[validate]
    fn check(backup: &Backup) -> bool { //~ Result
        backup.keep > 0
    }
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
