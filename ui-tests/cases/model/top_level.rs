use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

fn main() {
    let configure = || ();
    let _ = model!(configure);
    let _ = model! {
        archive(configure);
        archive = 5;
        let retries = 5;
        for _ in 0..2 {}
        "foo bar" {}
        "1st"(Archive) {}
        archive: {}
        archive(Archive, Archive) {}
    };
    configure();
}
