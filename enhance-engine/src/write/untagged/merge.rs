//! Writing to an untagged enum that has a value already.

use std::mem::discriminant;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::Segment;
use enhance_runtime::route::Step;
use enhance_runtime::schema::Enum;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::plan::Candidates;
use super::select::build_untagged;
use crate::read::{Export, View};
use crate::write::commit::commit;
use crate::write::cursor::Cursor;
use crate::write::enums::merge_into_current;
use crate::write::mode::WriteMode;

pub(super) fn apply_untagged(
    cursor: &mut Cursor<'_>,
    choice: &'static Enum,
    item: Item,
    mode: WriteMode<'_>,
) {
    let origin = item.origin.clone();
    let current = (choice.current)(cursor.value);
    let has_value = cursor.state.rank != Rank::Absent;
    let mut item = item;
    if has_value && matches!(item.data, Data::Table(_) | Data::At(..) | Data::Call(_)) {
        let candidates = Candidates::of(cursor.schema, choice, cursor.context.inherited.coerces);
        if matches!(item.data, Data::Call(_)) || candidates.keeps(current, &item.data) {
            return merge_into_current(cursor, choice, Some(item), &origin, mode);
        }
        item = with_earlier_keys(cursor.view(), &candidates, item);
    }

    // A struct's shorthand is merged into it, like the table that it stands for.
    let holds_shorthand = choice.variants[current]
        .newtype_field()
        .is_some_and(|field| field.schema().core().about.shorthand.is_some());
    let copy = if has_value && holds_shorthand { item.repeatable() } else { None };
    let warnings_before = cursor.session().warnings.len();
    let Some(built) = build_untagged(&mut cursor.context, cursor.schema, choice, item, mode) else {
        return;
    };
    match copy {
        Some(copy)
            if (choice.current)(&*built.value) == current && !matches!(copy.data, Data::Empty) =>
        {
            cursor.session().warnings.truncate(warnings_before);
            merge_into_current(cursor, choice, Some(copy), &origin, mode);
        }
        _ => commit(cursor, built, &origin, mode.rank),
    }
}

/// Environment variables and arguments give a table one key at a time, so an early key may select
/// the wrong variant. With `Registry { features, version }` and `Git { features, url }`,
/// `DEP_FEATURES` selects the first and `DEP_URL` the second. This makes the two keys one table, so
/// that the features are not lost.
fn with_earlier_keys(present: View<'_>, candidates: &Candidates, item: Item) -> Item {
    let Data::At(Segment::Key(key), _) = &item.data else { return item };
    let mut entries = Vec::new();
    collect_keys(present, &item.origin, &mut entries);
    let keys: Vec<_> =
        entries.iter().map(|entry| entry.key.as_str()).chain([key.as_str()]).collect();
    if entries.is_empty() || !candidates.any_knows(&keys) {
        return item;
    }
    match item.data {
        Data::At(Segment::Key(key), last) => {
            entries.push(Entry { key: key.into(), item: *last });
            Data::Table(entries).at(item.origin)
        }
        data => data.at(item.origin),
    }
}

/// Adds the keys of `table` that were set by the same kind of source as `origin`.
fn collect_keys(table: View<'_>, origin: &Origin, entries: &mut Vec<Entry>) {
    table.unwrapped().each_part(&mut |step, part| {
        let key = match step {
            Step::Field(_, name) | Step::Key(name) => name.to_owned(),
            Step::Flattened(_) => return collect_keys(part, origin, entries),
            _ => return,
        };
        let Some(written_at) = part.origin().filter(|earlier| is_same_kind(earlier, origin)) else {
            return;
        };
        let data = match part.export(Export::READ) {
            // The other variant may give the key another type.
            Ok(scalar @ (Value::Bool(_) | Value::Number(_) | Value::Path(_))) => {
                Data::Value(scalar.to_string().into())
            }
            Ok(value) => Data::Value(value),
            Err(_) => return,
        };
        entries.push(Entry { key: key.into(), item: data.at(written_at) });
    });
}

/// Whether both are environment variables, or both are arguments.
fn is_same_kind(one: &Origin, other: &Origin) -> bool {
    match (one.place(), other.place()) {
        (Place::Named(one), Place::Named(other)) => discriminant(&**one) == discriminant(&**other),
        _ => false,
    }
}
