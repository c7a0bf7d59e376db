use enhance::prelude::*;

struct Backup;

fn main() {
    let _ = model! {
        backup(Backup) {} //~ derive(Managed)
    };
}
