//! What the type of an element can hold, which decides how much opening and closing it takes.

use enhance_runtime::schema::{ScalarKind, Schema, Shape};

use super::{ElementId, Graph};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    /// Nothing that leads to another element.
    Data,
    /// Values that the schema does not see into, which may hold handles to closed elements.
    Hidden,
    /// Containers or references.
    Elements,
}

impl Contents {
    fn of(schema: &'static Schema) -> Self {
        let hides = |it: &'static Schema| {
            it.about.has_skipped_fields
                || matches!(it.shape, Shape::Opaque | Shape::Lazy(_))
                || matches!(it.shape, Shape::Scalar(ScalarKind::Custom(_), _))
        };
        if schema.any_nested(|it| it.leads_to_elements() || it.enhancements().extensible) {
            Self::Elements
        } else if schema.any_nested(hides) {
            Self::Hidden
        } else {
            Self::Data
        }
    }
}

impl Graph {
    pub(super) fn contents_of(&mut self, element: ElementId) -> Contents {
        let schema = self[element].blueprint.schema;
        *self.contents.entry(schema.id()).or_insert_with(|| Contents::of(schema))
    }
}
