//! Transactions: several writes that succeed or fail together.
//!
//! Values need not be `Clone`, so a transaction cannot start by copying the node. Instead, each
//! write adds an entry to the session's journal that says how to undo it. Loading
//!
//! ```toml
//! retries = 5        # journal: Replaced(3) at `retries`
//! env = { A = "1" }  # journal: KeyInserted("A") at `env`, then OriginSet(..) at `env`
//! level = "loud"     # reports a problem, and changes nothing
//! ```
//!
//! goes on to the end, to find every mistake. [`transaction`] then sees the new problem and undoes
//! the entries, last first: `env` gets its old origin and loses `A`, and the 3 is swapped back in.
//! The warnings and records of those writes are dropped too.
//!
//! Writes inside a value that is still being built need no entries, because that value is simply
//! dropped. Any new kind of change has to add a `Change`, and a case to [`undo`].

use std::collections::HashMap;

use enhance_runtime::erased::mismatch;
use enhance_runtime::keys::{key_text, parse_key};
use enhance_runtime::route::Route;
use enhance_runtime::schema::Shape;
use enhance_runtime::value::Value;

use super::commit::exchange;
use super::cursor::Cursor;
use super::detached::inside_property;
use super::journal::{Change, JournalEntry};
use super::parts::restore_parts;
use super::reset::undo_reset;
use crate::lazy::{LazyCell, Loan};
use crate::read::container_ops;

/// Runs `work`, and undoes its writes and warnings if it reports a problem. Transactions can nest.
pub(super) fn transaction(cursor: &mut Cursor<'_>, work: impl FnOnce(&mut Cursor<'_>)) {
    run(cursor, work, false);
}

/// Runs `work`, and undoes its writes and forgets its problems whether it succeeds or not.
pub(super) fn rehearse(cursor: &mut Cursor<'_>, work: impl FnOnce(&mut Cursor<'_>)) {
    let problems_before = cursor.session().problems.len();
    run(cursor, work, true);
    cursor.session().problems.truncate(problems_before);
}

fn run(cursor: &mut Cursor<'_>, work: impl FnOnce(&mut Cursor<'_>), always_undo: bool) {
    let session = cursor.session();
    let is_outermost = session.journal.is_none();
    let entries_before = session.journal.get_or_insert_default().len();
    let problems_before = session.problems.len();
    let warnings_before = session.warnings.len();
    let records_before = session.history.as_ref().map_or(0, Vec::len);
    work(cursor);
    let session = cursor.session();
    // Taken out, so that undoing is not itself journalled.
    let mut journal = session.journal.take().unwrap_or_default();
    if always_undo || session.problems.len() > problems_before {
        session.warnings.truncate(warnings_before);
        if let Some(history) = &mut session.history {
            history.truncate(records_before);
        }
        roll_back(cursor, journal.split_off(entries_before));
    }
    if !is_outermost {
        cursor.session().journal = Some(journal);
    }
}

fn roll_back(cursor: &mut Cursor<'_>, entries: Vec<JournalEntry>) {
    // Routes start at the node's root, and the transaction may have started further in.
    let depth = cursor.context.trail.route().len();
    undo_all(cursor, entries, depth);
}

/// The first `depth` steps of each route lead to `cursor`.
fn undo_all(cursor: &mut Cursor<'_>, entries: Vec<JournalEntry>, depth: usize) {
    for JournalEntry { route, change } in merge_set_additions(entries).into_iter().rev() {
        let mut change = Some(change);
        cursor.follow(&route[depth..], &mut |mut part| {
            if let Some(change) = change.take() {
                undo(&mut part, change);
            }
        });
    }
}

/// Removing elements from a set reads all of it, so the additions to one set are undone together.
/// If anything was replaced between two of them, one route may mean two sets, so those stay apart.
fn merge_set_additions(entries: Vec<JournalEntry>) -> Vec<JournalEntry> {
    let mut merged: Vec<JournalEntry> = Vec::with_capacity(entries.len());
    let mut first_additions: HashMap<Route, usize> = HashMap::new();
    for mut entry in entries {
        match &mut entry.change {
            Change::SetExtended(added) => {
                let first = *first_additions.entry(entry.route.clone()).or_insert(merged.len());
                if let Some(JournalEntry { change: Change::SetExtended(earlier), .. }) =
                    merged.get_mut(first)
                {
                    earlier.extend(added.drain());
                    continue;
                }
            }
            Change::Replaced(_)
            | Change::Inside(_)
            | Change::Reset(..)
            | Change::PartsRemoved(..)
            | Change::PropertyWritten(..) => first_additions.clear(),
            _ => {}
        }
        merged.push(entry);
    }
    merged
}

fn undo(cursor: &mut Cursor<'_>, change: Change) {
    match (change, &cursor.schema.shape) {
        (Change::Replaced(mut previous), _) => exchange(cursor, &mut previous),
        (Change::Inside(entries), _) => undo_all(cursor, entries, 0),
        (Change::Reset(previous, position), _) => undo_reset(cursor, previous, position),
        (Change::OriginSet(origin, rank), _) => {
            cursor.state.origin = origin;
            cursor.state.rank = rank;
        }
        (Change::ListExtended(length), shape) => {
            cursor.state.children_mut().truncate(length);
            if let Shape::List(list) = shape {
                list.ops.truncate(cursor.value, length);
            } else if let Some(Value::List(elements)) = cursor.value.downcast_mut() {
                elements.truncate(length);
            }
        }
        (Change::SetExtended(added), Shape::List(set)) => {
            let mut kept = set.ops.drain(cursor.value);
            kept.retain(|element| !added.contains(&key_text((set.element)(), &**element)));
            set.ops.extend(cursor.value, set.ops.build(kept));
        }
        (Change::MapFilled, Shape::Map(map)) => {
            cursor.state.entries_mut().clear();
            (cursor.schema.rust.swap)(cursor.value, &mut *map.ops.empty());
        }
        (Change::KeyInserted(key), shape) => {
            cursor.state.entries_mut().remove(&*key);
            if let Shape::Map(map) = shape
                && let Ok((key, _)) = parse_key((map.key)(), &key)
            {
                map.ops.remove(cursor.value, &*key);
            } else if let Some(Value::Map(table)) = cursor.value.downcast_mut() {
                table.shift_remove(&key);
            }
        }
        (Change::PartsRemoved(removed, was_replacement), _) => {
            restore_parts(cursor, removed);
            cursor.state.set_replacement(was_replacement);
        }
        (Change::ExtensionAdded, _) => cursor.state.extensions_mut().pop(),
        (Change::PropertyWritten(snapshot, state), Shape::Lazy(lazy)) => {
            LazyCell::of(lazy, cursor.value).restore(snapshot);
            if let Some(state) = state {
                *cursor.state = state;
            }
        }
        (Change::PropertyEdited(entries, notes), Shape::Lazy(lazy)) => {
            // A method may have written to the property since, which cannot be undone.
            if !LazyCell::of(lazy, cursor.value).is_edited() {
                return;
            }
            let Loan { mut value, secrecy, .. } = LazyCell::of(lazy, cursor.value).lend();
            undo_all(&mut inside_property(cursor, lazy, &mut value, secrecy), entries, 0);
            LazyCell::of(lazy, cursor.value).set_edited(value, *notes);
        }
        (Change::EntryStatesSet(entries), _) => {
            for (key, state) in entries {
                match state {
                    Some(state) => cursor.state.entries_mut().insert(key.into(), state),
                    None => cursor.state.entries_mut().remove(&*key),
                };
            }
        }
        (Change::RequestQueued(count), Shape::Container(container)) => {
            container_ops(container).truncate_pending(cursor.value, count);
        }
        (
            Change::SetExtended(_)
            | Change::MapFilled
            | Change::PropertyWritten(..)
            | Change::PropertyEdited(..)
            | Change::RequestQueued(_),
            _,
        ) => mismatch(),
    }
}
