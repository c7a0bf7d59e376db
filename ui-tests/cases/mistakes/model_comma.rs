use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
    host: String,
}

fn main() {
    let _ = model! {
        backup(Backup) {
            keep = 7, host = "nas"; //~ `;`
        }
    };
}
