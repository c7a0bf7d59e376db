use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

fn main() {
    let mut node = Node::<Backup>::new(Scope::host());
    let _ = node.load("backup.toml"); //~ Source::file
}
