use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    title: Property<String>,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Archive>::new(Scope::project("."));
    node.set("title", "x")?;
    println!("{}", node.title); //~ get()
    Ok(())
}
