use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
#[enhance]
impl Archive {
    pub fn append(&mut self, _file: std::fs::File) {} //~ skip
}
fn main() {}
