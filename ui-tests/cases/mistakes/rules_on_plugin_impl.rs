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
impl Plugin for Packing { //~ impl Packing
    #[mutate]
    fn configure(_archive: &mut Dsl<Archive>) {}
}
fn main() {}
