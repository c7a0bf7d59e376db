//! Joining the parts of a collection inside a `Property`.

use enhance_runtime::erased::{Boxed, Erased};
use enhance_runtime::keys::key_text;
use enhance_runtime::schema::{Schema, Shape};

/// Whether the type is a collection that takes additions, perhaps in an option or a newtype.
pub(super) fn can_grow(schema: &'static Schema) -> bool {
    schema.grows() && empty(schema).is_some()
}

/// Whether a new property of the type is present.
pub(super) fn starts_empty(schema: &'static Schema) -> bool {
    !matches!(schema.shape, Shape::Optional(..)) && can_grow(schema)
}

/// The collection with nothing in it.
pub(super) fn empty(schema: &'static Schema) -> Option<Boxed> {
    match &schema.shape {
        Shape::List(list) => Some(list.ops.build(Vec::new())),
        Shape::Map(map) => Some(map.ops.empty()),
        Shape::Optional(inner, ops) => Some(ops.build(Some(empty(inner())?))),
        Shape::Wrapper(wrapper) => Some((wrapper.wrap)(empty((wrapper.inner)())?)),
        _ => None,
    }
}

/// Moves the content of `more` to the end of `whole`.
pub(super) fn join(schema: &'static Schema, whole: &mut Erased, more: &mut Erased) {
    let take = |more: &mut Erased, mut taken: Boxed| {
        (schema.rust.swap)(&mut *taken, more);
        taken
    };
    match &schema.shape {
        Shape::List(list) => list.ops.extend(whole, take(more, list.ops.build(Vec::new()))),
        Shape::Map(map) => map.ops.extend(whole, take(more, map.ops.empty())),
        Shape::Wrapper(wrapper) => {
            join((wrapper.inner)(), (wrapper.get_mut)(whole), (wrapper.get_mut)(more));
        }
        Shape::Optional(inner, ops) => match (ops.get_mut(whole), ops.get_mut(more)) {
            (Some(whole), Some(more)) => join(inner(), whole, more),
            (None, _) => (schema.rust.swap)(whole, more),
            (Some(_), None) => {}
        },
        _ => {}
    }
}

/// The keys of a map, as text.
pub(crate) fn map_keys(schema: &'static Schema, value: &Erased) -> Vec<String> {
    match &schema.shape {
        Shape::Map(map) => {
            map.ops.entries(value).map(|(key, _)| key_text((map.key)(), key)).collect()
        }
        Shape::Wrapper(wrapper) => map_keys((wrapper.inner)(), (wrapper.get)(value)),
        Shape::Optional(inner, ops) => {
            ops.get(value).map_or_else(Vec::new, |map| map_keys(inner(), map))
        }
        _ => Vec::new(),
    }
}
