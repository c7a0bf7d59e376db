//! Merging a table into a map, or into a free-form value that is a table.

use std::collections::HashMap;

use enhance_runtime::conversion::Rejection;
use enhance_runtime::data::{Data, Entry, Item, ShortString};
use enhance_runtime::erased::unbox;
use enhance_runtime::field::Field;
use enhance_runtime::keys::parse_key;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{ScalarKind, Schema, Shape};
use enhance_runtime::value::Value;
use enhance_runtime::wording::shorten;

use super::commit::note_part_written;
use super::context::WriteContext;
use super::cursor::Cursor;
use super::journal::{Built, Change};
use super::lenient::skip_invalid_values;
use super::mode::WriteMode;
use super::precedence::loses_to_argument;
use super::quota::{ProblemList, omit};
use super::record::{is_recording, kind_of, record_content, record_write};
use super::rejection::wrong_kind;
use super::style::drop_overridden;
use crate::history::{WriteKind, WriteOutcome};
use crate::long_paths::{brief_path, is_long};
use crate::read::value_of;

/// Whether the value at `cursor` has entries that a table can be merged into.
pub(super) fn is_table(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.schema.shape, Shape::Map(_))
        || matches!(cursor.free_form(), Some(Value::Map(_)))
}

/// Merges `item` into a map, key by key.
pub(super) fn merge_entries(map: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let Item { data, origin } = item.opened();
    let problems_before = map.context.problem_count();
    match data {
        Data::Table(mut entries) => {
            let mut map = map.reborrow();
            prepare_for(&mut map, &mut entries);
            if map.needs_undo() && is_long(&map.context.trail) {
                merge_under_long_name(&mut map, entries, mode);
            } else {
                for entry in entries {
                    merge_or_skip(&mut map, entry, mode);
                }
            }
        }
        Data::At(Segment::Key(key), item) => merge_entry(map, &key, *item, mode),
        Data::Add(data) => return merge_entries(map, data.at(origin), mode),
        Data::Typed(_, own) if matches!(own.core().shape, Shape::Map(_)) => {
            return merge_entries(map, Data::Value(value_of(&data)).at(origin), mode);
        }
        // Rust code passes a map as a list of pairs.
        Data::List(pairs) if !mode.merges() => {
            for pair in pairs {
                merge_entries(map, pair, mode);
            }
        }
        Data::Value(Value::String(text)) if text.is_empty() && mode.is_untyped() => {}
        data => _ = wrong_kind::<()>(&mut map.context, map.schema, &data, &origin),
    }
    if map.context.problem_count() == problems_before {
        note_part_written(map, &origin, mode.rank);
    }
}

fn merge_or_skip(map: &mut Cursor<'_>, Entry { key, item }: Entry, mode: WriteMode<'_>) {
    let problems_before = map.context.problem_count();
    merge_entry(map, &key, item, mode);
    if mode.source.warns_on_invalid_values {
        skip_invalid_values(map.session(), problems_before);
    }
}

/// Journals the changes to all `entries` as one, so that each does not keep a copy of the long name.
fn merge_under_long_name(map: &mut Cursor<'_>, entries: Vec<Entry>, mode: WriteMode<'_>) {
    let start = map.journal_length();
    let mut inside = Vec::new();
    for entry in entries {
        merge_or_skip(map, entry, mode);
        inside.extend(map.take_changes_since(start));
    }
    map.journal(|_| Change::Inside(inside));
}

fn prepare_for(map: &mut Cursor<'_>, entries: &mut Vec<Entry>) {
    let Shape::Map(shape) = &map.schema.shape else { return };
    drop_overridden(entries, |key| Some(parse_key((shape.key)(), key).ok()?.1.to_string()));
    report_equal_keys(&mut map.context, (shape.key)(), entries);
    // One journal entry can undo all the writes to an empty map, by emptying it again.
    if !is_recording(map) && !map.view().holds_something() {
        map.journal(|_| Change::MapFilled);
        map.context.inherited.is_detached = true;
    }
    shape.ops.reserve(map.value, entries.len());
    map.state.entries_mut().reserve(entries.len());
}

fn merge_entry(map: &mut Cursor<'_>, key: &str, item: Item, mode: WriteMode<'_>) {
    let (key_schema, value_schema) = match &map.schema.shape {
        Shape::Map(shape) => ((shape.key)(), (shape.value)()),
        _ => (String::field_schema(), map.schema),
    };
    let (parsed_key, key) = match parse_key(key_schema, key) {
        Ok(parsed) => parsed,
        Err(rejection) => {
            return reject_key(&mut map.context, key_schema, key, rejection, &item.origin);
        }
    };
    let exists = match &map.schema.shape {
        Shape::Map(shape) => shape.ops.get(map.value, &*parsed_key).is_some(),
        _ => map.free_form().is_some_and(|table| table.get(&key).is_some()),
    };
    if exists {
        return map.with_part(Step::Key(&key), |entry| mode.apply(entry, item));
    }
    let origin = item.origin.clone();
    if is_removal(&item.data) {
        let key = map.context.inherited.secrecy.show_key(&key);
        let message = format!(
            "{} has no `{}` to remove from",
            map.context.subject(),
            shorten(key.to_owned())
        );
        return map.context.warn(Problem::new(ProblemKind::UnknownName, message), &origin);
    }
    let Some(Built { value, state }) =
        mode.build(&mut map.context.below(Step::Key(&key)), value_schema, item)
    else {
        return;
    };
    if loses_to_argument(&map.context, None, mode.rank) {
        return record_write(map, None, WriteKind::Add, WriteOutcome::SetByArgument, &origin);
    }
    if let Shape::Map(shape) = &map.schema.shape {
        shape.ops.insert(map.value, parsed_key, value);
    } else if let Some(Value::Map(table)) = map.value.downcast_mut() {
        table.insert(unbox(parsed_key), unbox(value));
    }
    map.state.entries_mut().insert(ShortString::new(&key), state);
    map.journal(|_| Change::KeyInserted(key.to_string()));
    if is_recording(map) {
        map.with_part(Step::Key(&key), |entry| record_content(entry, kind_of(mode.rank)));
    }
}

pub(super) fn is_removal(data: &Data) -> bool {
    match data {
        Data::At(_, item) => is_removal(&item.data),
        data => matches!(data, Data::Remove(_)),
    }
}

/// Two spellings of one key, such as `7` and `007`, would silently override each other.
fn report_equal_keys(
    context: &mut WriteContext<'_>,
    key_schema: &'static Schema,
    entries: &[Entry],
) {
    if matches!(key_schema.shape, Shape::Scalar(ScalarKind::Text, _)) {
        return;
    }
    let secrecy = context.inherited.secrecy;
    let mut seen = HashMap::new();
    for entry in entries {
        let Ok((_, key)) = parse_key(key_schema, &entry.key) else { continue };
        let Some(earlier) = seen.insert(key.clone(), entry) else { continue };
        let first = secrecy.show_key(&earlier.key);
        let second = secrecy.show_key(&entry.key);
        let message =
            format!("{} is given one key twice, as `{first}` and as `{second}`", context.subject());
        let problem = Problem::new(ProblemKind::Duplicate, message)
            .with_note(format!("`{first}` is at {}", earlier.item.origin))
            .with_help("remove one of them")
            .with_path(context.trail.path_of(secrecy.show_key(&key)));
        context.report(problem.about_key(), &entry.item.origin);
    }
}

/// Reports that the map at `context` cannot have `key`.
pub(super) fn reject_key(
    context: &mut WriteContext<'_>,
    key_schema: &'static Schema,
    key: &str,
    rejection: Rejection,
    origin: &Origin,
) {
    if omit(context.session, ProblemList::Errors, origin) {
        return;
    }
    let secrecy = context.inherited.secrecy;
    let key = secrecy.show_key(key);
    let message =
        format!("{} cannot be a key in {}", shorten(format!("{key:?}")), context.subject());
    let problem = Problem::new(ProblemKind::InvalidValue, &message);
    let problem = match secrecy.show_detail(rejection) {
        Some(Rejection::Because(reason) | Rejection::Ambiguous(reason)) => {
            problem.with_message(format!("{message}: {reason}"))
        }
        Some(Rejection::UnknownName(nearest)) => problem.with_suggestions(&nearest),
        Some(Rejection::WrongKind) | None => problem,
    };
    let problem = problem
        .with_note(format!("accepted: {}", key_schema.accepts()))
        .with_path(brief_path(&Trail::Below(&context.trail, Step::Key(key))));
    context.report(problem.about_key(), origin);
}
