//! Containers and references in places where nothing can build or bind them.

use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Shape;

use crate::read::View;
use crate::type_facts::TypeFacts;

/// The problem with the type of `part`, if it is such a place.
pub fn misplaced_element(part: View<'_>, path: impl FnOnce() -> String) -> Option<Problem> {
    let needs_model = |schema| TypeFacts::of(schema).leads_to_elements();
    let (fault, help) = match &part.schema.shape {
        Shape::Lazy(lazy) if needs_model((lazy.inner)()) => (
            "a `Property` cannot hold a `ModelRef` or a container",
            "remove the `Property`; a rule with inputs can give the value late",
        ),
        Shape::List(list) if (list.element)().is_reference() => return None,
        Shape::List(list) if !list.kind.has_positions() && needs_model((list.element)()) => {
            ("a set cannot hold a container, or a `ModelRef` inside another type", "use a `Vec`")
        }
        Shape::Map(map) if needs_model((map.key)()) => {
            ("a `ModelRef` cannot be a key", "use a `Vec` of structs that hold the reference")
        }
        Shape::Container(_)
            if part.property.is_some_and(|(_, property)| property.options().flatten) =>
        {
            ("a container cannot be flattened", "remove `#[managed(flatten)]`")
        }
        _ => return None,
    };
    let path = path();
    let message = format!("`{path}` is of type {}, but {fault}", part.schema.name());
    Some(Problem::new(ProblemKind::Unsupported, message).with_help(help).with_path(path))
}
