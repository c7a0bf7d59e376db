//! Containers and references in places where nothing can build or bind them.

use super::View;
use crate::problem::{Problem, ProblemKind};
use crate::schema::{Schema, Shape};

impl View<'_> {
    /// The problem with this part's type, if it is such a place.
    pub fn unreachable(&self, path: impl FnOnce() -> String) -> Option<Problem> {
        let ((fault, help), path) = (self.out_of_reach()?, path());
        let message = format!("`{path}` is of type {}, but {fault}", self.schema.name());
        Some(Problem::new(ProblemKind::Unsupported, message).with_help(help).with_path(path))
    }

    fn out_of_reach(&self) -> Option<(&'static str, &'static str)> {
        let needs_model = |schema: &'static Schema| match schema.shape {
            Shape::Scalar(..) => schema.is_reference(),
            _ => schema.reaches(Schema::leads_to_elements),
        };
        match &self.schema.shape {
            Shape::Lazy(lazy) if needs_model((lazy.inner)()) => Some((
                "a `Property` cannot hold a `ModelRef` or a container",
                "remove the `Property`; a rule with inputs can give the value late",
            )),
            Shape::List(list) if !list.kind.has_positions() && needs_model((list.element)()) => {
                Some(("a set cannot hold a `ModelRef` or a container", "use a `Vec`"))
            }
            Shape::Container(_) if self.property.is_some_and(|(_, it)| it.options().flatten) => {
                Some(("a container cannot be flattened", "remove `#[managed(flatten)]`"))
            }
            _ => None,
        }
    }
}
