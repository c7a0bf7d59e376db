use enhance::prelude::*;

struct Backup;

fn main() {
    let _ = Node::<Backup>::new(Scope::host()); //~ derive(Managed)
}
