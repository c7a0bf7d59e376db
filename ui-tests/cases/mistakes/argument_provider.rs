use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.keep(Provider::of(7_u16)); //~ Property
}

fn main() {}
