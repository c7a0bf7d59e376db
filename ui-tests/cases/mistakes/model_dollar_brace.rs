use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    retries: u32,
    label: Option<String>,
    dir: Property<std::path::PathBuf>,
    tags: Vec<String>,
}
fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.apply(model! {
        archive { label = ${project.name}; } //~ $("
    })?;
    Ok(())
}
