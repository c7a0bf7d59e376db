//! What an element's type can hold, which decides how much work opening and closing it takes.

use enhance_runtime::schema::{ScalarKind, Schema, Shape};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    /// Nothing that leads to another element.
    Data,
    /// Values that the schema does not see into, which may hold handles to closed elements.
    Hidden,
    /// Containers or references.
    Elements,
}

impl Contents {
    pub fn of(schema: &'static Schema) -> Self {
        let hides = |part: &'static Schema| {
            part.about.has_skipped_fields
                || matches!(part.shape, Shape::Opaque | Shape::Lazy(_))
                || matches!(part.shape, Shape::Scalar(ScalarKind::Custom(_), _))
        };
        if schema.any_nested(|part| part.leads_to_elements() || part.enhancements().extensible) {
            Self::Elements
        } else if schema.any_nested(hides) {
            Self::Hidden
        } else {
            Self::Data
        }
    }
}
