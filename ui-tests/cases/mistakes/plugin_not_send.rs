use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
struct Packing {
    n: std::rc::Rc<u32>,
}
#[rules(id = "p")]
impl Packing { //~ Send
    #[mutate]
    fn configure(&self, archive: &mut Dsl<Archive>) {
        archive.retries(*self.n);
    }
}
fn main() {}
