//! Registering the types that files and scripts can name when they create an element.

use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::TYPE_KEY;

use crate::model::graph::store::Graph;
use crate::model::outline::RegisteredType;

pub fn register_type(graph: &mut Graph, new: RegisteredType) -> Result<(), Problem> {
    let has_same_name =
        |known: &&RegisteredType| known.name == new.name && known.is_for(new.base.id());
    let problem = match graph.types.iter().find(has_same_name) {
        Some(known) if known.schema.id() == new.schema.id() => return Ok(()),
        Some(known) => {
            let message = format!(
                "cannot register {} as `{}`: {} has that name",
                new.schema.name(),
                new.name,
                known.schema.name()
            );
            Problem::new(ProblemKind::Duplicate, message)
                .with_note(format!("it was registered at {}", known.origin))
                .with_help("choose another name")
        }
        None if new.schema.property(TYPE_KEY).is_some() => {
            let message = format!(
                "cannot register {}: files use `type` to name it, and it has a property of that name",
                new.schema.name()
            );
            Problem::new(ProblemKind::Duplicate, message)
                .with_help("give the property another name with `#[managed(rename = \"..\")]`")
        }
        None => {
            graph.types.push(new);
            return Ok(());
        }
    };
    Err(problem.with_origin(new.origin))
}
