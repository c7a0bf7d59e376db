use enhance::prelude::*;

#[derive(Managed)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.keep(7); //~ set_methods
}

fn main() {}
