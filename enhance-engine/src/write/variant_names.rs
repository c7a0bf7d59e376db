//! A variant's name on its own, as in `store = "cloud"`.

use enhance_runtime::data::Data;
use enhance_runtime::names::Matches;
use enhance_runtime::schema::{Enum, Shape, variant_named};
use enhance_runtime::value::Value;

/// Whether `data` is the bare name of a variant whose fields must survive if it is the current one.
/// A unit variant has none, and the name of a newtype variant is usually not enough to select it.
pub(super) fn names_variant_with_fields(choice: &Enum, data: &Data) -> bool {
    let Data::Value(Value::String(name)) = data else { return false };
    let Matches::One(position) = variant_named(choice.variants, name, true) else { return false };
    let variant = &choice.variants[position];
    match variant.newtype_field() {
        Some(field) => {
            choice.tagging.key().is_some()
                || matches!(field.schema().core().shape, Shape::Struct(_))
        }
        None => !variant.properties.is_empty(),
    }
}
