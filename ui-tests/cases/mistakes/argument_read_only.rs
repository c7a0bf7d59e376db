use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(read_only)]
    id: u16,
}

fn configure(backup: &mut Dsl<Backup>) {
    backup.set_id(1); //~ read_only
}

fn main() {}
