use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    host: Option<String>,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.host(Some("nas")); //~ Some
}

fn main() {}
