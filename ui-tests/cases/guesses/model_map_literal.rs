use std::collections::HashMap;

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    env: HashMap<String, String>,
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.create::<Archive>("archive", |_| {})?;
    model.apply(model! {
        archive: Archive {
            env = { "CC": "gcc" }; //~ pairs
        }
    })?;
    model.close_all()?;
    Ok(())
}
