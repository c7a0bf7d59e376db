use enhance::prelude::*;

#[derive(Managed)]
struct Backup {
    keep: u16,
}

#[enhance]
impl Backup {
    pub fn clean(&mut self) {
        self.keep = 0;
    }
}

fn main() {
    let _ = model! {
        backup(Backup) {
            clean; //~ clean()
        }
    };
}
