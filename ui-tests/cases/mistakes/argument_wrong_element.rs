use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    ports: Vec<u16>,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.ports([true]); //~ Vec<u16>
}

fn main() {}
