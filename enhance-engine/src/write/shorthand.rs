//! `#[managed(shorthand = "key")]`: a value that is not a table means `{ key = value }`.

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::rejection::wrong_kind;

/// Whether `data` is the shorthand for a table of the struct `schema`.
#[inline]
pub(super) fn is_shorthand(schema: &Schema, data: &Data) -> bool {
    schema.about.shorthand.is_some()
        && match data {
            Data::Value(value) => !matches!(value, Value::Null | Value::Map(_)),
            Data::Typed(_, own) => !matches!(own.core().shape, Shape::Struct(_) | Shape::Map(_)),
            Data::List(_) | Data::Lazy(_) => true,
            _ => false,
        }
}

/// The table that `item` stands for. Nothing, after an error, if the shorthand leads to itself.
pub(super) fn expand_shorthand(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    item: Item,
) -> Option<Item> {
    match schema.about.shorthand {
        Some(key) if context.inherited.take_detour() => {
            let origin = item.origin.clone();
            Some(Data::Table(vec![Entry { key: key.into(), item }]).at(origin))
        }
        _ => wrong_kind(context, schema, &item.data, &item.origin),
    }
}
