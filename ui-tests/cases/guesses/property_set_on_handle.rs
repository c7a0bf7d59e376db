use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    title: Property<String>,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    node.configure(|archive| {
        archive.title.set("x"); //~ archive.title(..)
    })?;
    Ok(())
}
