use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
#[derive(Default)]
struct Notes { text: String }
struct Packing;
#[rules(id = "p")]
impl Packing {
    #[defaults]
    fn configure(archive: &mut Dsl<Archive>) {
        archive.extensions().create::<Notes>("n", |_| {}); //~ derive(Managed)
    }
}
fn main() {}
