//! Adding to a collection, and writing to one element of a list.

use std::collections::HashSet;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::{Boxed, cast_mut, mismatch, unbox};
use enhance_runtime::field::Field;
use enhance_runtime::keys::key_text;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{ListKind, ListShape, Members, Shape};
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::commit::{commit_addition, note_part_written, replace};
use super::cursor::Cursor;
use super::directives::distribute;
use super::elements::{build_elements, elements_to_add};
use super::journal::Change;
use super::maps::{is_table, merge_entries};
use super::mode::WriteMode;
use super::record::shown_built;
use super::replace::has_collection_variant;
use super::shape_writes::LazyWrites;
use super::undo::transaction;

/// The number of elements, if the value at `cursor` is a list or a free-form value that holds one.
pub(super) fn list_length(cursor: &Cursor<'_>) -> Option<usize> {
    match &cursor.schema.shape {
        Shape::List(list) => Some(list.ops.count(cursor.value)),
        _ => Some(cursor.free_form()?.as_list()?.len()),
    }
}

/// Writes to the element at `position`. The position just past the end adds an element.
pub(super) fn apply_at(list: &mut Cursor<'_>, position: usize, item: Item, mode: WriteMode<'_>) {
    let length = list_length(list).unwrap_or(0);
    let origin = item.origin.clone();
    let problems_before = list.context.problem_count();
    if let Some(mut element) = list.enter(Step::Index(position)) {
        mode.apply(&mut element, item);
        // An array of placeholders is absent until one of its elements is written.
        if list.state.rank == Rank::Absent && list.context.problem_count() == problems_before {
            note_part_written(list, &origin, mode.rank);
        }
        return;
    }
    let kind = if let Shape::List(shape) = &list.schema.shape { shape.kind } else { ListKind::Vec };
    let help = match kind {
        ListKind::Vec if position == length => {
            return add(list, Data::List(vec![item]).at(origin), mode);
        }
        ListKind::Vec => format!("it has {length} so far, so the next one is `[{length}]`"),
        ListKind::Array(_) => format!("it has exactly {length}"),
        ListKind::Set | ListKind::HashSet => {
            "a set has no positions; add to it or replace it".to_owned()
        }
    };
    let message = format!("{} has no element `[{position}]`", list.context.subject());
    let problem = Problem::new(ProblemKind::UnknownName, message).with_help(help);
    list.context.below(Step::Index(position)).report(problem, &origin);
}

/// Adds one element or many to a list, a set or a map.
pub(super) fn add(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let item = item.opened();
    let grows = cursor.schema.grows();
    let is_null = cursor.free_form().is_some_and(Value::is_null);
    match &cursor.schema.shape {
        Shape::Lazy(lazy) if grows => (LazyWrites::of(lazy).add)(cursor, lazy, item, mode),
        Shape::Optional(..) | Shape::Wrapper(_) if cursor.view().enter(Step::Inner).is_some() => {
            cursor.with_part(Step::Inner, |inner| add(inner, item, mode));
        }
        Shape::Enum(_) if holds_collection(cursor) => {
            cursor.with_field(0, |collection| add(collection, item, mode));
        }
        // There is no collection yet, so the addition creates it.
        Shape::Optional(..) | Shape::Dynamic if grows || is_null => {
            replace(cursor, item.data.added().at(item.origin), mode);
        }
        // In a file, a table leads on to the collections inside a struct.
        _ if matches!(item.data, Data::Table(_))
            && matches!(cursor.schema.core().shape, Shape::Struct(_) | Shape::Enum(_))
            && mode.merges() =>
        {
            distribute(cursor, item, Data::added, mode);
        }
        Shape::Lazy(lazy) if has_collection_variant(cursor.schema) => {
            (LazyWrites::of(lazy).apply)(cursor, lazy, item.data.added().at(item.origin), mode);
        }
        _ if has_collection_variant(cursor.schema)
            && (cursor.view().is_none() || cursor.state.rank == Rank::Absent) =>
        {
            replace(cursor, item.data.added().at(item.origin), mode);
        }
        _ if is_table(cursor) => transaction(cursor, |map| merge_entries(map, item, mode)),
        Shape::List(list) if grows => add_elements(cursor, list, item, mode),
        Shape::Dynamic if list_length(cursor).is_some() => {
            let Shape::List(list) = &Vec::<Value>::field_schema().shape else { mismatch() };
            add_elements(cursor, list, item, mode);
        }
        _ => {
            let message =
                format!("cannot add to {}: it is not a collection", cursor.context.subject());
            let problem =
                Problem::new(ProblemKind::InvalidValue, message).with_help("set it instead");
            cursor.context.report(problem, &item.origin);
        }
    }
}

/// Whether the value at `cursor` is an untagged variant around a list or a map.
pub(super) fn holds_collection(cursor: &Cursor<'_>) -> bool {
    let newtype = cursor.members().filter(Members::is_untagged_newtype);
    cursor.state.rank != Rank::Absent
        && newtype.is_some_and(|members| members.properties[0].schema().grows())
}

/// `list` is the shape of the value at `cursor`, or of the `Vec` inside a free-form value.
fn add_elements(cursor: &mut Cursor<'_>, list: &ListShape, item: Item, mode: WriteMode<'_>) {
    let length = list_length(cursor).unwrap_or(0);
    let origin = item.origin.clone();
    let is_free_form = cursor.free_form().is_some();
    let elements = elements_to_add(&mut cursor.context, item, (list.element)(), mode);
    let Some(mut added) =
        build_elements(&mut cursor.context, list, elements, length, &origin, mode)
    else {
        return;
    };
    let origin = added.state.origin.clone().unwrap_or(origin);
    if is_free_form {
        added = added.wrapped(|values| Box::new(Value::List(unbox(values))));
    }
    commit_addition(cursor, shown_built(cursor, &added), &origin, mode.rank, |cursor| {
        if !list.kind.has_positions() {
            add_to_set(cursor, list, list.ops.drain(&mut *added.value));
            return true;
        }
        cursor.journal(|_| Change::ListExtended(length));
        if !is_free_form {
            list.ops.extend(cursor.value, added.value);
        } else if let (Value::List(held), Value::List(more)) =
            (cast_mut(cursor.value), unbox(added.value))
        {
            held.extend(more);
        }
        cursor.state.children_mut().resize_with(length, State::default);
        cursor.state.children_mut().append(added.state.children_mut());
        true
    });
}

/// Adds the elements one by one, to learn which are new without reading the whole set.
fn add_to_set(cursor: &mut Cursor<'_>, set: &ListShape, elements: Vec<Boxed>) {
    let mut new_elements = HashSet::new();
    for element in elements {
        let text = key_text((set.element)(), &*element);
        let length_before = set.ops.count(cursor.value);
        set.ops.extend(cursor.value, set.ops.build(vec![element]));
        if set.ops.count(cursor.value) > length_before {
            new_elements.insert(text);
        }
    }
    cursor.journal(|_| Change::SetExtended(new_elements));
}
