use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    jobs: Property<u32>,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    let provider = Provider::of(true);
    node.configure(|archive| {
        archive.jobs(provider); //~ `map`
    })?;
    Ok(())
}
