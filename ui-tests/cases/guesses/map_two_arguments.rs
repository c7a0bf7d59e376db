use std::collections::HashMap;

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    env: HashMap<String, String>,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    node.configure(|archive| {
        archive.env("CC", "gcc"); //~ pair
    })?;
    Ok(())
}
