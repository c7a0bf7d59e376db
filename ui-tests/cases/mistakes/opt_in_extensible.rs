use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.ext(); //~ extensible
}

fn main() {}
