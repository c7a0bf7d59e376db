//! Removing elements from a list, keys from a map, or elements from a container.

use std::collections::HashSet;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::field::Field;
use enhance_runtime::keys::{key_text, parse_key};
use enhance_runtime::origin::{Origin, Written};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{ContainerShape, Shape};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;
use enhance_runtime::wording::shorten;

use super::commit::set_origin;
use super::container::queue_write;
use super::context::WriteContext;
use super::cursor::Cursor;
use super::directives::distribute;
use super::elements::elements_to_add;
use super::journal::{Change, TakenPart};
use super::lists::{holds_collection, list_length};
use super::maps::{is_table, reject_key};
use super::mode::WriteMode;
use super::parts::{identity_schema, put_parts, restore_parts, take_parts};
use super::precedence::{loses_to_argument, reason_to_skip_addition};
use super::record::{record_write, shown};
use super::references::expand_references;
use super::rejection::{reject_removal, wrong_kind};
use super::replace::{has_collection_variant, is_collection};
use super::rework::note_copied;
use super::shape_writes::LazyWrites;
use crate::history::{WriteKind, WriteOutcome};
use crate::read::{View, value_of};
use crate::secrecy::{may_hold_secrets, secrecy_of, secret_as_name};

/// A key or an element that a write asks to remove.
struct Unwanted {
    /// Its `key_text`, which is the same for all its spellings.
    text: String,
    /// What the history shows of it.
    shown: Value,
    origin: Origin,
}

/// Removes the one or many things that `item` gives from the collection at `cursor`.
pub(super) fn remove(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let item = item.opened();
    let is_list =
        matches!(cursor.schema.core().shape, Shape::List(_)) || list_length(cursor).is_some();
    match &cursor.schema.shape {
        Shape::Enum(_) if holds_collection(cursor) => {
            cursor.with_field(0, |collection| remove(collection, item, mode));
        }
        // In a file, a table leads on to the collections inside this value.
        _ if matches!(item.data, Data::Table(_)) && mode.merges() && !is_list => {
            distribute(cursor, item, Data::removed, mode);
        }
        _ if !is_collection(cursor.schema.core()) && !has_collection_variant(cursor.schema) => {
            reject_removal(&mut cursor.context, &item.origin)
        }
        Shape::Container(container) => remove_from_container(cursor, container, item, mode),
        Shape::Lazy(lazy) => {
            (LazyWrites::of(lazy).apply)(cursor, lazy, item.data.removed().at(item.origin), mode)
        }
        Shape::Optional(..) | Shape::Wrapper(_) => {
            cursor.with_part(Step::Inner, |inner| remove(inner, item, mode));
        }
        _ if is_list || is_table(cursor) => remove_parts(cursor, item, mode),
        _ => reject_removal(&mut cursor.context, &item.origin),
    }
}

fn remove_parts(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let origin = item.origin.clone();
    let given_secrecy = secrecy_of(&item);
    let problems_before = cursor.context.problem_count();
    let unwanted = read_unwanted(cursor, item, mode);
    if cursor.context.problem_count() > problems_before {
        return;
    }
    note_copied(cursor);
    let schema = identity_schema(cursor);
    let text_of = |part: &TakenPart| key_text(schema, part.identity());
    let texts: HashSet<_> = unwanted.iter().map(|unwanted| &unwanted.text).collect();
    let (removed, kept): (Vec<_>, Vec<_>) =
        take_parts(cursor).into_iter().partition(|part| texts.contains(&text_of(part)));
    put_parts(cursor, kept);

    let found: HashSet<_> = removed.iter().map(text_of).collect();
    let is_mistake = |unwanted: &&Unwanted| {
        !found.contains(&unwanted.text) && unwanted.origin.style().written != Written::UnexpandedKey
    };
    for missing in unwanted.iter().filter(|_| mode.merges()).filter(is_mistake) {
        let shown = if may_hold_secrets(cursor.view()) || missing.origin.secrecy().is_secret() {
            MASK.to_owned()
        } else {
            shorten(missing.text.clone())
        };
        let message = format!("{} has no `{shown}` to remove", cursor.context.subject());
        cursor.context.warn(Problem::new(ProblemKind::UnknownName, message), &missing.origin);
    }

    // The elements of a set have no state to say which of them an argument added.
    let is_set = matches!(&cursor.schema.shape, Shape::List(list) if !list.kind.has_positions());
    let is_arguments = |part: &TakenPart| {
        let state = if is_set { &*cursor.state } else { &part.content.state };
        loses_to_argument(&cursor.context, Some(state), mode.rank)
    };
    let skipped = reason_to_skip_addition(cursor, mode.rank)
        .or(removed.iter().any(is_arguments).then_some(WriteOutcome::SetByArgument));
    if skipped.is_some() {
        restore_parts(cursor, removed);
    } else if !removed.is_empty() {
        let was_replacement = cursor.state.is_replacement();
        cursor.journal(|_| Change::PartsRemoved(removed, was_replacement));
        cursor.state.set_replacement(true);
        set_origin(cursor, &origin, cursor.state.rank.max(mode.rank.min(Rank::ExtendedByArgument)));
    }
    let shown = if cursor.context.inherited.secrecy.or(given_secrecy).is_secret() {
        MASK.into()
    } else {
        unwanted.into_iter().map(|unwanted| unwanted.shown).collect()
    };
    let outcome = skipped.unwrap_or(WriteOutcome::Applied);
    record_write(cursor, Some(shown), WriteKind::Remove, outcome, &origin);
}

/// Converts what `item` gives as an addition would, so that `a/../b` removes the path `b`.
fn read_unwanted(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) -> Vec<Unwanted> {
    let schema = identity_schema(cursor);
    let mut unwanted = Vec::new();
    if is_table(cursor) {
        for (key, origin) in read_names(&mut cursor.context, item, mode) {
            match parse_key(schema, &key) {
                Ok((_, usual)) => {
                    let text = usual.into_owned();
                    unwanted.push(Unwanted { shown: text.as_str().into(), text, origin });
                }
                Err(rejection) => reject_key(&mut cursor.context, schema, &key, rejection, &origin),
            }
        }
    } else if !matches!(item.data, Data::Empty) {
        let list_origin = item.origin.clone();
        let mut elements = elements_to_add(&mut cursor.context, item, schema, mode);
        if schema.core().is_reference() {
            elements = expand_references(elements, &list_origin, cursor.context.session.model);
        }
        for element in elements {
            let origin = element.origin.clone();
            if let Some(built) = mode.build(&mut cursor.context, schema, element) {
                let shown = shown(View::new(&*built.value, schema, &built.state));
                unwanted.push(Unwanted { text: key_text(schema, &*built.value), shown, origin });
            }
        }
    }
    unwanted
}

/// The map keys or the element names that `item` lists.
fn read_names(
    context: &mut WriteContext<'_>,
    item: Item,
    mode: WriteMode<'_>,
) -> Vec<(String, Origin)> {
    let mut names = Vec::new();
    for Item { data, origin } in elements_to_add(context, item, String::field_schema(), mode) {
        match value_of(&data) {
            _ if matches!(data, Data::Empty) => {}
            Value::Null | Value::List(_) | Value::Map(_) => {
                wrong_kind::<()>(context, Vec::<String>::field_schema(), &data, &origin);
            }
            name => names.push((name.to_string(), origin)),
        }
    }
    names
}

/// Queues the removal as a list of names or positions, which the model carries out.
fn remove_from_container(
    cursor: &mut Cursor<'_>,
    container: &ContainerShape,
    item: Item,
    mode: WriteMode<'_>,
) {
    let origin = item.origin.clone();
    if secrecy_of(&item).is_secret() {
        return cursor.context.report(secret_as_name(), &origin);
    }
    let names = read_names(&mut cursor.context, item, mode);
    if !container.is_named
        && let Some((_, origin)) = names.iter().find(|(name, _)| name.parse::<usize>().is_err())
    {
        let message = format!("the elements of {} have no names", cursor.context.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help("give the position of the one to remove, counted from 0");
        return cursor.context.report(problem, origin);
    }
    let shown = Some(names.iter().map(|(name, _)| Value::from(name.as_str())).collect());
    if loses_to_argument(&cursor.context, Some(cursor.state), mode.rank) {
        return record_write(
            cursor,
            shown,
            WriteKind::Remove,
            WriteOutcome::SetByArgument,
            &origin,
        );
    }
    record_write(cursor, shown, WriteKind::Remove, WriteOutcome::Applied, &origin);
    let was_replacement = cursor.state.is_replacement();
    cursor.journal(|_| Change::PartsRemoved(Vec::new(), was_replacement));
    cursor.state.set_replacement(true);
    let names = names.into_iter().map(|(name, origin)| Data::Value(name.into()).at(origin));
    queue_write(cursor, container, Data::List(names.collect()).removed().at(origin), mode);
}
