use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    hosts: Vec<String>,
}

fn main() {
    let _ = model! {
        backup(Backup) {
            host("a", "b"); //~ `hosts`
        }
    };
}
