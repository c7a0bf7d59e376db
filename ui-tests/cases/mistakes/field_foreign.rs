use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
    since: std::time::SystemTime, //~ with
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.keep(7);
}

fn main() {}
