use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    label: String,
}

struct Packing;

#[rules]
impl Packing {
    #[model]
    fn archive(_: &mut Dsl<Archive>) {}

    #[mutate]
    fn more(archive: &mut Dsl<Archive>, layout: &Dsl<Layout>) { //~ take `&T`
        archive.label(layout.build_dir.display().to_string());
    }
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.apply(Packing)?;
    model.close_all()?;
    Ok(())
}
