use enhance::prelude::*;

#[derive(Managed)]
#[enhance(setter)] //~ setters
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set_keep(7);
}

fn main() {}
