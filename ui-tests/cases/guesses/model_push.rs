use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    tags: Vec<String>,
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.create::<Archive>("archive", |_| {})?;
    model.apply(model! {
        archive: Archive {
            tags.push("a"); //~ +=
        }
    })?;
    model.close_all()?;
    Ok(())
}
