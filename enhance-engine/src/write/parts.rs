//! Taking a list or a map apart and putting it together again, with the states of its parts.

use enhance_runtime::erased::{Boxed, Erased, unbox};
use enhance_runtime::field::Field;
use enhance_runtime::keys::key_text;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::journal::{Built, TakenPart};

/// What tells the parts of a collection apart: the type of its keys, or else of its elements.
pub(super) fn identity_schema(collection: &Cursor<'_>) -> &'static Schema {
    match (&collection.schema.shape, collection.free_form()) {
        (Shape::List(list), _) => (list.element)(),
        (Shape::Map(map), _) => (map.key)(),
        (_, Some(Value::Map(_))) => String::field_schema(),
        _ => collection.schema,
    }
}

impl TakenPart {
    /// The key, or else the element.
    pub fn identity(&self) -> &Erased {
        self.key.as_deref().unwrap_or(&*self.content.value)
    }
}

/// Empties the collection, and returns its parts in order.
pub(super) fn take_parts(collection: &mut Cursor<'_>) -> Vec<TakenPart> {
    let key_schema = identity_schema(collection);
    let mut values: Vec<(Option<Boxed>, Boxed)> = Vec::new();
    match &collection.schema.shape {
        Shape::List(list) => {
            values.extend(
                list.ops.drain(collection.value).into_iter().map(|element| (None, element)),
            );
        }
        Shape::Map(map) => {
            let entries = map.ops.drain(collection.value).into_iter();
            values.extend(entries.map(|(key, value)| (Some(key), value)));
        }
        _ => match collection.value.downcast_mut() {
            Some(Value::List(elements)) => {
                values.extend(elements.drain(..).map(|element| (None, Box::new(element) as Boxed)));
            }
            Some(Value::Map(table)) => {
                let entries = table.drain(..);
                values.extend(
                    entries.map(|(key, value)| {
                        (Some(Box::new(key) as Boxed), Box::new(value) as Boxed)
                    }),
                );
            }
            _ => {}
        },
    }
    let mut element_states = std::mem::take(collection.state.children_mut()).into_iter();
    let mut parts = Vec::with_capacity(values.len());
    for (position, (key, value)) in values.into_iter().enumerate() {
        let state = match &key {
            Some(key) => collection.state.entries_mut().remove(&*key_text(key_schema, &**key)),
            None => element_states.next(),
        };
        let content = Built { value, state: state.unwrap_or_default() };
        parts.push(TakenPart { position, key, content });
    }
    parts
}

/// Fills the collection that [`take_parts`] emptied.
pub(super) fn put_parts(collection: &mut Cursor<'_>, parts: Vec<TakenPart>) {
    let key_schema = identity_schema(collection);
    for TakenPart { key, content: Built { value, state }, .. } in parts {
        match (&key, &collection.schema.shape) {
            (Some(key), _) => {
                _ = collection
                    .state
                    .entries_mut()
                    .insert(key_text(key_schema, &**key).into(), state)
            }
            (None, Shape::List(set)) if !set.kind.has_positions() => {}
            (None, _) => collection.state.children_mut().push(state),
        }
        match (&collection.schema.shape, key) {
            (Shape::List(list), _) => {
                list.ops.extend(collection.value, list.ops.build(vec![value]))
            }
            (Shape::Map(map), Some(key)) => map.ops.insert(collection.value, key, value),
            (_, key) => match (collection.value.downcast_mut(), key) {
                (Some(Value::Map(table)), Some(key)) => _ = table.insert(unbox(key), unbox(value)),
                (Some(Value::List(elements)), _) => elements.push(unbox(value)),
                _ => {}
            },
        }
    }
}

/// Puts `removed` parts back at their old positions.
pub(super) fn restore_parts(collection: &mut Cursor<'_>, removed: Vec<TakenPart>) {
    let mut kept = take_parts(collection).into_iter();
    let mut parts = Vec::new();
    for part in removed {
        let gap = part.position.saturating_sub(parts.len());
        parts.extend(kept.by_ref().take(gap));
        parts.push(part);
    }
    parts.extend(kept);
    put_parts(collection, parts);
}
