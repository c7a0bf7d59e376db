use enhance::prelude::*;

struct Backup;

fn main() {
    let _ = model! {
        backups {
            daily(Backup) { keep = 7; } //~ derive(Managed)
        }
    };
}
