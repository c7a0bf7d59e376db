use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    hosts: Vec<String>,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set_hosts(vec![]); //~ Empty
}

fn main() {}
