use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
struct Packing;
#[rules(id = "p")]
impl Packing {
    #[validate]
    fn configure(archive: &Archive) -> bool { //~ Result
        archive.retries > 0
    }
}
fn main() {}
