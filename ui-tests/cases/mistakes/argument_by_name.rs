use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set("keep", std::time::Instant::now()); //~ Value
}

fn main() {}
