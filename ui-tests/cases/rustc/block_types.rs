use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

fn main() {
    struct Unshared;
    let _ = model! {
        archive: Archive {
            retrys = 1;
            retries = true;
            sourcs("a", "b");
        }
        words: String {}
        tasks: ModelMap<Layout> {
            let unshared = Unshared;
            wrong(Archive) {
                let _ = &unshared;
            }
        }
    };
}
