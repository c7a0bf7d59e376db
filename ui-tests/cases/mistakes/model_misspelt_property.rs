use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
}

fn main() {
    let _ = model! {
        backup(Backup) {
            kep = 7; //~ keep = 7
        }
    };
}
