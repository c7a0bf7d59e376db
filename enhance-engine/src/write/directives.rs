//! The keys `$add` and `$remove`, and the argument `path-=value`.

use std::collections::BTreeMap;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::field::Field;
use enhance_runtime::path::Segment;
use enhance_runtime::route::{ADD, REMOVE, Step, Trail};
use enhance_runtime::schema::{Members, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::member::{resolve, write_named};
use super::mode::WriteMode;
use super::rejection::wrong_kind;
use super::replace::{has_collection_variant, is_collection};
use crate::destination::Stop;
use crate::read::View;
use crate::read::member::Member;

/// Takes `$remove` and then `$add` out of `entries`, unless a property or a flattened map takes them.
pub(super) fn take_directives(
    owner: &Cursor<'_>,
    members: &Members,
    entries: &mut Vec<Entry>,
) -> Vec<Entry> {
    let mut directives = Vec::new();
    for key in [REMOVE, ADD] {
        let is_directive =
            |entry: &mut Entry| entry.key == key && resolve(owner, members, key) == Member::Unknown;
        directives.extend(entries.extract_if(.., is_directive));
    }
    directives
}

/// Carries out what [`take_directives`] returned.
pub(super) fn apply_directives(
    owner: &mut Cursor<'_>,
    directives: Vec<Entry>,
    mode: WriteMode<'_>,
) {
    for Entry { key, item } in directives {
        let item = item.opened();
        match item.data {
            Data::Table(_) if key == ADD => distribute(owner, item, Data::added, mode),
            Data::Table(_) => distribute(owner, item, Data::removed, mode),
            Data::Value(Value::Null) => {}
            data => {
                let expected = BTreeMap::<String, Vec<Value>>::field_schema();
                let mut context =
                    owner.context.below(Step::Label(if key == ADD { ADD } else { REMOVE }));
                wrong_kind::<()>(&mut context, expected, &data, &item.origin);
            }
        }
    }
}

/// Writes each entry of `table` to the part that its key names, as an addition or a removal.
pub(super) fn distribute(
    owner: &mut Cursor<'_>,
    table: Item,
    wrap: fn(Data) -> Data,
    mode: WriteMode<'_>,
) {
    let Data::Table(entries) = table.data else { return };
    // Inside a variant, the keys are its fields, and not the names of variants.
    let is_in_variant = matches!(owner.context.trail, Trail::Below(_, Step::Label(_)));
    for Entry { key, item } in entries {
        let item = wrap(item.data).at(item.origin);
        match owner.members().filter(|_| is_in_variant) {
            Some(members) => write_named(owner, &members, Entry { key, item }, mode),
            None => mode.apply(owner, item.under([Segment::Key(key.into())])),
        }
    }
}

/// The argument `headers.x-=1` arrives as a removal from `headers.x`. Unless that is a collection,
/// this turns it back into a write to the key `x-`.
pub(super) fn settle_minus(root: View<'_>, item: &mut Item, source: &SourceOptions) {
    let Some((arguments, position)) = &source.arguments else { return };
    let (path_as_written, Some(_)) = &arguments.in_order[*position] else { return };
    let mut path = Vec::new();
    let mut last = item;
    while matches!(&last.data, Data::At(_, inner) if matches!(inner.data, Data::At(..))) {
        let Data::At(segment, inner) = &mut last.data else { return };
        path.push(segment.clone());
        last = inner;
    }
    let Data::At(segment, inner) = &mut last.data else { return };
    let Data::Remove(value) = &mut inner.data else { return };
    path.push(segment.clone());
    if let Some(with_minus) = path_as_written.last().filter(|_| !may_be_collection(root, &path)) {
        *segment = with_minus.clone();
        inner.data = std::mem::replace(&mut **value, Data::Empty);
    }
}

/// Below a container the answer is yes, because its element asks again.
fn may_be_collection(root: View<'_>, path: &[Segment]) -> bool {
    let found = root.locate(path).unwrap_or_else(|not_found| not_found.at);
    if found.view.lazy_cell().is_some()
        && found.view.schema.is_keyed()
        && let Ok(Some(held)) = found.view.peek_held()
    {
        return may_be_collection(held.view(), found.rest);
    }
    if let Some(value) = found.view.unwrapped().free_form() {
        return found.rest.is_empty() && matches!(value, Value::List(_) | Value::Map(_));
    }
    found.destinations().iter().any(|destination| {
        let schema = destination.schema.core();
        match destination.stop {
            Stop::Arrived => {
                has_collection_variant(schema)
                    || (is_collection(schema) && !matches!(schema.shape, Shape::Dynamic))
            }
            stop => stop == Stop::AtContainer,
        }
    })
}
