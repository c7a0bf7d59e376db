use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    retries: u32,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    let count = vec![1, 2].len();
    node.configure(|archive| {
        archive.retries(count); //~ try_from
    })?;
    Ok(())
}
