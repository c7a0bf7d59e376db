use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    retries: u32,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    let retries = node.get::<u32>("retries")?; //~ node.retries
    Ok(())
}
