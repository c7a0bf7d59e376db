use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
#[derive(Managed)]
#[enhance(coerce)]
struct Settings {
    value: Closed<Archive>, //~ ModelRef
}
fn main() {}
