//! What a value inherits from the property that holds it.

use crate::docs::catalog::{Catalog, Form, Property, TypeIndex};

#[derive(Clone, Copy, Default)]
pub(super) struct ReadingMode {
    pub coerces: bool,
    pub is_verbatim: bool,
}

impl ReadingMode {
    pub fn in_property(self, property: &Property) -> Self {
        Self {
            coerces: self.coerces || property.coerces,
            is_verbatim: property.verbatim.unwrap_or(self.is_verbatim),
        }
    }

    /// A struct decides for itself whether it coerces, and other types follow their owner.
    pub fn in_type(self, catalog: &Catalog, index: TypeIndex) -> Self {
        let follows_owner = !matches!(catalog[index].form, Form::Struct(_));
        Self {
            coerces: catalog[index].enhancements.coerce || (self.coerces && follows_owner),
            is_verbatim: self.is_verbatim && catalog.inherits_verbatim(index),
        }
    }

    /// The name of a type's definition, which differs for each mode that changes what it accepts.
    pub fn definition_name(self, catalog: &Catalog, index: TypeIndex) -> String {
        let inside = self.in_type(catalog, index);
        let coerced =
            if inside.coerces && !catalog[index].enhancements.coerce { ".coerced" } else { "" };
        let verbatim = if inside.is_verbatim { ".verbatim" } else { "" };
        format!("{}{coerced}{verbatim}", catalog[index].slug)
    }
}
