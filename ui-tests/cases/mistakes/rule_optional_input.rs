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
    #[mutate]
    fn configure(archive: &mut Dsl<Archive>, _layout: Option<&Layout>) { //~ &T
        archive.retries(1);
    }
}
fn main() {}
