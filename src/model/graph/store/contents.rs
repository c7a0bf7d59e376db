//! What an element's type can hold, which decides how much work opening and closing it takes.

use enhance_engine::type_facts::TypeFacts;
use enhance_runtime::schema::Schema;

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
        let facts = TypeFacts::of(schema);
        if facts.leads_to_elements() || facts.has_extensibles {
            Self::Elements
        } else if facts.has_hidden_values {
            Self::Hidden
        } else {
            Self::Data
        }
    }
}
