use enhance::prelude::*;

#[derive(Managed)]
#[enhance] //~ coerce
struct Settings {
    port: u16,
}

fn main() -> enhance::Result<()> {
    let mut node = Node::<Settings>::new(Scope::project("."));
    node.configure(|settings| {
        settings.port(80);
    })?;
    node.finish()?;
    Ok(())
}
