//! Taking writes back. Values need not be `Clone`, so each write leaves a note of how to undo it.

use std::collections::{HashMap, HashSet};

use super::Built;
use crate::cursor::Cursor;
use crate::lazy::Snapshot;
use crate::origin::Origin;
use crate::read::{key_text, parse_key};
use crate::route::Route;
use crate::schema::Shape;
use crate::state::{Rank, State};
use crate::value::Value;

/// One change, and where it was made.
pub(crate) struct Undo {
    route: Route,
    change: Change,
}

/// A change, with what undoing it needs.
pub(crate) enum Change {
    Replaced(Built),
    /// The property at this position had the value that this other owner now holds.
    Reset(Built, usize),
    /// The origin and the rank were these.
    Marked(Option<Origin>, Rank),
    /// A list had this length.
    Lengthened(usize),
    /// A set lacked these elements.
    Joined(HashSet<String>),
    /// A map was empty.
    Filled,
    /// A map lacked this key.
    Inserted(String),
    /// An owner lacked its last extension.
    Extended,
    /// The entries of a lazy map had these states, or none.
    Restated(Vec<(String, Option<State>)>),
    /// A lazy property had this wiring and, unless it was only added to, this state.
    Rewired(Snapshot, Option<State>),
    /// A container had this many requests.
    Requested(usize),
}

/// Taking elements out of a set reads all of it, so the additions to one set are undone together.
/// Where anything was replaced in between, they may be to different sets and stay apart.
fn merge_joins(changes: Vec<Undo>) -> Vec<Undo> {
    let mut merged: Vec<Undo> = Vec::with_capacity(changes.len());
    let mut joins: HashMap<Route, usize> = HashMap::new();
    for mut undo in changes {
        match &mut undo.change {
            Change::Joined(added) => {
                let first = *joins.entry(undo.route.clone()).or_insert(merged.len());
                if let Some(Undo { change: Change::Joined(earlier), .. }) = merged.get_mut(first) {
                    earlier.extend(added.drain());
                    continue;
                }
            }
            Change::Replaced(_) | Change::Reset(..) | Change::Rewired(..) => joins.clear(),
            _ => {}
        }
        merged.push(undo);
    }
    merged
}

impl Cursor<'_> {
    /// Runs `work`, and takes back its writes and warnings if it reports a problem.
    pub fn transaction(&mut self, work: impl FnOnce(&mut Cursor<'_>)) {
        let session = &mut *self.spot.session;
        let is_outermost = session.journal.is_none();
        let changes = session.journal.get_or_insert_default().len();
        let (problems, warnings) = (session.problems.len(), session.warnings.len());
        let records = session.history.as_ref().map_or(0, Vec::len);
        work(self);
        let session = &mut *self.spot.session;
        let mut journal = session.journal.take().unwrap_or_default();
        if session.problems.len() > problems {
            session.warnings.truncate(warnings);
            session.history.iter_mut().for_each(|history| history.truncate(records));
            self.roll_back(journal.split_off(changes));
        }
        self.spot.session.journal = (!is_outermost).then_some(journal);
    }

    /// Notes a change to this value, if a transaction may have to take it back.
    pub(crate) fn journal(&mut self, change: impl FnOnce(&mut Self) -> Change) {
        if self.spot.session.journal.is_some() && !self.spot.terms.is_detached {
            let undo = Undo { route: self.spot.trail.route(), change: change(self) };
            self.spot.session.journal.get_or_insert_default().push(undo);
        }
    }

    fn roll_back(&mut self, changes: Vec<Undo>) {
        let depth = self.spot.trail.route().len();
        for Undo { route, change } in merge_joins(changes).into_iter().rev() {
            let mut change = Some(change);
            self.follow(&route[depth..], &mut |mut part| {
                change.take().into_iter().for_each(|change| part.undo(change))
            });
        }
    }

    fn undo(&mut self, change: Change) {
        match (change, &self.schema.shape) {
            (Change::Replaced(mut old), _) => self.exchange(&mut old),
            (Change::Reset(mut old, position), _) => {
                let Some(fields) = self.fields() else { return };
                let value = (fields.access.field_mut)(&mut *old.value, position);
                self.with_field(position, |mut field| {
                    field.undo_reset(value, old.state.child_mut(position))
                });
            }
            (Change::Marked(origin, rank), _) => {
                (self.state.origin, self.state.rank) = (origin, rank)
            }
            (Change::Lengthened(length), shape) => {
                self.state.children_mut().truncate(length);
                if let Shape::List(list) = shape {
                    list.ops.truncate(self.value, length);
                } else if let Some(Value::List(elements)) = self.value.downcast_mut() {
                    elements.truncate(length);
                }
            }
            (Change::Joined(added), Shape::List(list)) => {
                let mut kept = list.ops.drain(self.value);
                kept.retain(|element| !added.contains(&key_text((list.element)(), &**element)));
                list.ops.extend(self.value, list.ops.build(kept));
            }
            (Change::Filled, Shape::Map(map)) => {
                self.state.entries_mut().clear();
                (self.schema.rust.swap)(self.value, &mut *map.ops.empty());
            }
            (Change::Inserted(key), shape) => {
                self.state.entries_mut().remove(&key);
                if let Shape::Map(map) = shape {
                    parse_key((map.key)(), &key)
                        .iter()
                        .for_each(|(key, _)| map.ops.remove(self.value, &**key));
                } else if let Some(Value::Map(table)) = self.value.downcast_mut() {
                    table.shift_remove(&key);
                }
            }
            (Change::Extended, _) => self.state.extensions_mut().pop(),
            (Change::Rewired(wiring, state), Shape::Lazy(lazy)) => {
                (lazy.cell)(self.value).restore(wiring);
                state.into_iter().for_each(|state| *self.state = state);
            }
            (Change::Restated(entries), _) => {
                for (key, state) in entries {
                    match state {
                        Some(state) => self.state.entries_mut().insert(key, state),
                        None => self.state.entries_mut().remove(&key),
                    };
                }
            }
            (Change::Requested(count), Shape::Container(ops)) => {
                ops.truncate_pending(self.value, count)
            }
            (
                Change::Joined(_) | Change::Filled | Change::Rewired(..) | Change::Requested(_),
                _,
            ) => crate::erased::mismatch(),
        }
    }
}
