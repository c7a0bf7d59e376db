use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

fn main() {
    let _ = model! {
        archive {
            retries = $(path, Archive).retries;
            retries = $("a", "b").retries;
            retries = $("a", some_type).retries;
            retries = $(None, None).retries;
            retries = $("", Archive).retries;
            retries = $("1a", Archive).retries;
            retries = $(&mut Archive).retries;
            let untyped = $();
            let inferred: Vec<_> = $();
            let part: u32 = $().retries;
            let clashing: Layout = $("archive", Archive);
        }
    };
}
