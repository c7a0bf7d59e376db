//! `#[rules]` as a macro: the forms that it accepts, and what it tells the model of them.

mod forms;
mod pitfalls;
mod results;

use enhance::prelude::*;

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
    notes: Vec<String>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Project {
    #[managed(default = "1.2")]
    version: String,
}

fn applied(plugin: impl Plugin) -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.apply(plugin).unwrap();
    model
}

fn notes(model: &Model) -> Vec<String> {
    model.get::<Archive>("archive").unwrap().notes.clone()
}
