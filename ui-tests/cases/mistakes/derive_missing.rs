use enhance::prelude::*;

#[enhance(coerce)]
struct Backup { //~ Managed
    keep: u16,
}

fn main() {
    let mut node = Node::<Backup>::new(Scope::host());
    let _ = node.configure(|backup| {
        backup.keep(7);
    });
}
