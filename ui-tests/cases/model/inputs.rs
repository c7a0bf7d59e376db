use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

fn main() {
    let path = "archive";
    let _ = model! {
        archive {
            retries = $(path);
            retries = $(format!("{}", "a"));
            retries = $("a" + "b");
            retries = $(5);
            retries = $(None);
            retries = $();
            retries = $("a", Archive, Archive);
            retries = $("");
            retries = $("foo bar");
            retries = $("archive..retries");
            retries = $archive;
        }
    };
    let _ = path;
}
