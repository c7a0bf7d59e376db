use enhance::prelude::*;

#[derive(Managed)]
#[enhance(set_methods)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set_keep(7); //~ setters
}

fn main() {}
