use enhance::prelude::*;

#[derive(Managed)]
struct Backup {
    keep: u16,
}

fn main() {
    let _ = model! {
        backup(Backup) {
            keep = 7; //~ setters
        }
    };
}
