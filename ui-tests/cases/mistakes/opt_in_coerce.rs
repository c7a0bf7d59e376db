use enhance::prelude::*;

#[derive(Managed)]
#[enhance(setters)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set_keep("7"); //~ coerce
}

fn main() {}
