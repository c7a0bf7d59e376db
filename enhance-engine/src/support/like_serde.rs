//! The defaults of `#[managed(like_serde)]`.

use enhance_runtime::data::Data;
use enhance_runtime::erased::Boxed;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::{PropertySchema, Schema, Shape};

/// Prepares a default of the field's own type, whose schema is `schema`.
#[track_caller]
pub fn exact_default<T: Send + Sync + 'static>(value: T, schema: &'static Schema) -> Boxed {
    Box::new(Data::Typed(Box::new(value), schema).at(Origin::caller()))
}

/// [`exact_default`] for a flattened field. serde reads that from its keys even if there are none,
/// so `value` counts only where that fails.
#[track_caller]
pub fn flattened_default<T: Send + Sync + 'static>(value: T, schema: &'static Schema) -> Boxed {
    let is_optional = matches!(schema.shape, Shape::Optional(..));
    let needs_keys = match schema.core().shape {
        Shape::Enum(_) => true,
        _ => needs_a_key(schema.core()),
    };
    let data = match (needs_keys, is_optional) {
        (true, false) => return exact_default(value, schema),
        (true, true) | (false, false) => Data::Empty,
        (false, true) => Data::Table(Vec::new()),
    };
    Box::new(data.at(Origin::caller()))
}

fn needs_a_key(schema: &'static Schema) -> bool {
    schema.properties().iter().any(|property: &PropertySchema| {
        property.is_required() || (property.is_flattened() && needs_a_key(property.schema()))
    })
}
