use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    retries: u32,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    node.configure(|archive| {
        let retries = archive.retries(); //~ field
        archive.retries(retries + 1);
    })?;
    Ok(())
}
