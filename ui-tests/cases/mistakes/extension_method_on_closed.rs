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
    fn check(archive: Closed<Archive>) -> enhance::Result<()> {
        archive.extension::<Archive>()?; //~ associated function
        Ok(())
    }
}
fn main() {}
