//! Writing to a `Property<T>`. Writes go to its cell, so that providers taken from it stay live.

use std::slice;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::mismatch;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::schema::{LazyShape, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::commit::{commit_addition, note_part_written};
use super::cursor::Cursor;
use super::detached::write_detached;
use super::elements::build_addition;
use super::journal::{Built, Change};
use super::lazy_edit::{EditStart, edit};
use super::link::{LinkedEntry, Portion, attach, link, link_edit};
use super::mode::WriteMode;
use super::precedence::{loses_to_argument, reason_to_skip};
use super::record::{kind_of, record_write, shown_built};
use super::rework::note_copied;
use super::shape_writes::LazyWrites;
use super::shorthand::is_shorthand;
use super::table_rule::table_replaces;
use super::variant_names::names_variant_with_fields;
use crate::check::first_unset;
use crate::history::{WriteKind, WriteOutcome};
use crate::lazy::Writable;
use crate::lazy::{LazyCell, Supplier, map_keys};
use crate::read::View;
use crate::secrecy::{also_from, made_from, made_secret, origin_of_whole};
use enhance_runtime::erased::Erased;

/// What a write gives to a property's cell.
struct Supply {
    supplier: Supplier,
    /// The value for the record, unless a provider gives it.
    shown: Option<Value>,
    state: State,
    /// A required property that a fixed value lacks.
    gap: Option<Problem>,
}

impl Supply {
    fn fixed(cursor: &Cursor<'_>, built: Built, origin: &Origin) -> Self {
        let shown = shown_built(cursor, &built);
        let Shape::Lazy(lazy) = &cursor.schema.shape else { mismatch() };
        let gap =
            first_unset(View::new(&*built.value, (lazy.inner)(), &built.state), || cursor.path());
        Self {
            supplier: Supplier::fixed(built.value, origin.clone()),
            shown,
            state: built.state,
            gap,
        }
    }

    fn live(supplier: Supplier, rank: Rank, origin: &Origin) -> Self {
        Self { supplier, shown: None, state: State::written(rank, origin.clone()), gap: None }
    }
}

fn apply_lazy(cursor: &mut Cursor<'_>, lazy: &'static LazyShape, item: Item, mode: WriteMode<'_>) {
    let inner = (lazy.inner)();
    let is_for_whole = matches!(item.data, Data::Lazy(_))
        || (matches!(inner.shape, Shape::Optional(..)) && mode.clears(&item.data, inner.core()));
    let is_table = matches!(item.data, Data::Table(_))
        || (is_shorthand(inner.core(), &item.data) && !is_for_whole);
    let edits_a_part = match (&item.data, &inner.core().shape) {
        _ if is_table && (inner.about.replace || table_replaces(cursor, inner.core(), mode)) => {
            false
        }
        (_, Shape::Struct(_)) if is_table => true,
        (Data::At(..) | Data::Call(_) | Data::Add(_) | Data::Remove(_), _)
        | (Data::Table(_), Shape::Enum(_)) => true,
        (Data::Table(_), Shape::Map(_) | Shape::Dynamic) => mode.merges(),
        (data, Shape::Enum(choice)) if !inner.core().is_untagged() => {
            names_variant_with_fields(choice, data)
        }
        _ => false,
    };
    // Entries that replace others whole can be kept as additions, so a convention stays live.
    let is_map_of_scalars = matches!(&inner.core().shape, Shape::Map(map) if matches!((map.value)().core().shape, Shape::Scalar(..)));
    let is_addition = if edits_a_part {
        (is_map_of_scalars && !matches!(item.data, Data::Remove(_)))
            || LinkedEntry::of(inner, &item.data).is_some()
    } else {
        inner.grows() && mode.appends(&cursor.context, &item.data)
    };
    if is_addition {
        return add_lazily(cursor, lazy, item, mode);
    }
    // A provider passes on only the value, so the property as a whole takes the history of its parts.
    let mut origin = origin_of_whole(inner, &item);
    if edits_a_part {
        origin = also_from(&origin, &LazyCell::of(lazy, cursor.value).origins());
        if let Some(start) = EditStart::of(cursor, lazy, &origin, mode.rank) {
            return edit(cursor, lazy, start, item, &origin, mode);
        }
    }
    let supply = match &item.data {
        Data::Lazy(supplier) => {
            link(cursor, inner, Supplier::of(supplier), &origin, Portion::Whole, mode)
                .map(|supplier| Supply::live(supplier, mode.rank, &origin))
        }
        _ if edits_a_part => supply_edited(cursor, lazy, item, mode).map(|(supply, secrecy)| {
            if secrecy.is_secret() {
                origin = made_secret(&origin);
            }
            supply
        }),
        _ => mode
            .build(&mut cursor.context, inner, item)
            .map(|built| Supply::fixed(cursor, built, &origin)),
    };
    if let Some(mut supply) = supply {
        if !edits_a_part && mode.rank > Rank::Default {
            supply.state.set_replacement(true);
        }
        commit_supply(cursor, lazy, supply, &origin, mode.rank);
    }
}

/// Tries a write to one part on a copy of what the property holds now, which finds any errors.
/// Also returns the secrecy of what it held.
fn supply_edited(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<(Supply, Secrecy)> {
    let inner = (lazy.inner)();
    let origin = item.origin.clone();
    let live_edit = link_edit(cursor, lazy, &item, mode);
    let held = LazyCell::of(lazy, cursor.value).peek_with_secrecy();
    let held = report_errors(cursor, held)?;
    // The record shows the whole edited value.
    let secrecy = held.as_ref().map_or(Secrecy::Public, |(_, secrecy)| *secrecy);
    let cursor = &mut cursor.reborrow().inside(secrecy);
    let edited = match held {
        None => mode.build(&mut cursor.context, inner, item)?,
        Some((held, _)) => {
            let copy = Built { value: (lazy.clone_inner)(&*held), state: cursor.state.duplicate() };
            write_detached(&mut cursor.context, inner, copy, |copy| {
                note_copied(copy);
                mode.apply(copy, item);
                note_part_written(copy, &origin, mode.rank);
            })?
        }
    };
    let fixed = Supply::fixed(cursor, edited, &origin);
    let supplier = live_edit.unwrap_or(fixed.supplier);
    Some((Supply { supplier, ..fixed }, secrecy))
}

/// Unlike a plain field, a `Property` keeps a convention even when it is set, for after `unset`.
fn commit_supply(
    cursor: &mut Cursor<'_>,
    lazy: &LazyShape,
    supply: Supply,
    origin: &Origin,
    rank: Rank,
) {
    let Supply { supplier, shown, state, gap } = supply;
    let incomplete = gap.map(|gap| (supplier.clone(), gap.with_origin(origin.clone())));
    if loses_to_argument(&cursor.context, Some(cursor.state), rank) {
        return record_write(cursor, shown, kind_of(rank), WriteOutcome::SetByArgument, origin);
    }
    let is_convention = rank <= Rank::Convention;
    let cell = LazyCell::of(lazy, cursor.value);
    let is_hidden =
        is_convention && (cell.is_edited() || (cell.is_set() && !(lazy.inner)().grows()));
    let has_explicit_value = cell.has_explicit();
    let is_written = change_cell(cursor, lazy, Portion::Whole, |cell| {
        if is_convention {
            cell.convention(supplier, origin.clone())
        } else {
            cell.set(supplier, origin.clone())
        }
    });
    if !is_written {
        return;
    }
    if let Some((supplier, gap)) = incomplete {
        LazyCell::of(lazy, cursor.value).mark_incomplete(supplier, gap);
    }
    if !is_convention || cursor.state.rank <= Rank::Convention {
        *cursor.state = state;
    } else if !has_explicit_value {
        // The additions now follow other elements than those that the state describes.
        cursor.state.forget_parts();
        cursor.state.set_replacement(cursor.state.is_replacement() || state.is_replacement());
    }
    let outcome = if is_hidden { WriteOutcome::AlreadySet } else { WriteOutcome::Applied };
    record_write(cursor, shown, kind_of(rank), outcome, origin);
}

/// Adds to the collection inside a `Property`, without evaluating what it holds so far.
fn add_lazily(cursor: &mut Cursor<'_>, lazy: &'static LazyShape, item: Item, mode: WriteMode<'_>) {
    let origin = made_from(&item.origin, slice::from_ref(&item));
    let Some((Supply { supplier, shown, state, .. }, keys)) =
        supply_addition(cursor, lazy, item, mode)
    else {
        return;
    };
    // An added entry replaces the one with its key, and a provider may give any key.
    let overrides = |state: &State| loses_to_argument(&cursor.context, Some(state), mode.rank);
    let overrides_argument = if keys.is_empty() {
        (lazy.inner)().is_keyed() && overrides(cursor.state)
    } else {
        keys.iter().any(|key| overrides(cursor.state.entry(key)))
    };
    if overrides_argument {
        return record_write(cursor, shown, WriteKind::Add, WriteOutcome::SetByArgument, &origin);
    }
    commit_addition(cursor, shown, &origin, mode.rank, |cursor| {
        let is_added = change_cell(cursor, lazy, Portion::Addition, |cell| {
            cell.add(supplier, keys, origin.clone())
        });
        if is_added {
            take_entry_states(cursor, state);
        }
        is_added
    });
}

/// What `item` adds, and the map keys that it is known to have.
fn supply_addition(
    cursor: &mut Cursor<'_>,
    lazy: &LazyShape,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<(Supply, Vec<String>)> {
    let inner = (lazy.inner)();
    let origin = item.origin.clone();
    if let Some(entry) = LinkedEntry::of(inner, &item.data) {
        let (supplier, key) = entry.link(cursor, inner, &origin, mode)?;
        return Some((Supply::live(supplier, mode.rank, &origin), vec![key]));
    }
    if let Data::Lazy(supplier) = &item.data {
        let supplier =
            link(cursor, inner, Supplier::of(supplier), &origin, Portion::Addition, mode)?;
        return Some((Supply::live(supplier, mode.rank, &origin), Vec::new()));
    }
    let built = build_addition(&mut cursor.context, inner, item, mode)?;
    let keys = map_keys(inner, &*built.value);
    Some((Supply::fixed(cursor, built, &origin), keys))
}

fn take_entry_states(cursor: &mut Cursor<'_>, mut added: State) {
    if added.entry_states().next().is_none() {
        return;
    }
    let mut previous = Vec::new();
    for (key, mut state) in added.entries_mut().drain() {
        // An added entry replaces any that the convention has under that key.
        state.set_replacement(true);
        previous.push((key.to_string(), cursor.state.entries_mut().insert(key, state)));
    }
    cursor.journal(|_| Change::EntryStatesSet(previous));
}

/// `Reset` for a `Property`: it goes back to its latest convention. `fresh` is a new one's state.
fn unset(cursor: &mut Cursor<'_>, lazy: &LazyShape, fresh: State, origin: &Origin, rank: Rank) {
    if let Some(outcome) = reason_to_skip(cursor, rank) {
        record_write(cursor, None, WriteKind::Reset, outcome, origin);
    } else if change_cell(cursor, lazy, Portion::Whole, |cell| cell.unset(origin.clone())) {
        *cursor.state = fresh;
        // The latest convention need not be the default, whose parts `fresh` describes.
        cursor.state.forget_parts();
        cursor.state.set_replacement(true);
        record_write(cursor, None, WriteKind::Reset, WriteOutcome::Applied, origin);
    }
}

/// Changes the cell, and says whether it could. It cannot if the property is locked.
fn change_cell(
    cursor: &mut Cursor<'_>,
    lazy: &LazyShape,
    portion: Portion,
    change: impl FnOnce(&LazyCell) -> Result<()>,
) -> bool {
    cursor.journal(|cursor| {
        let cell = LazyCell::of(lazy, cursor.value);
        if portion == Portion::Whole {
            Change::PropertyWritten(cell.snapshot(), Some(cursor.state.duplicate()))
        } else {
            Change::PropertyWritten(cell.snapshot_before_addition(), None)
        }
    });
    let result = change(LazyCell::of(lazy, cursor.value));
    report_errors(cursor, result).is_some()
}

fn report_errors<T>(cursor: &mut Cursor<'_>, result: Result<T>) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(error) => {
            cursor.session().problems.extend(error.into_problems());
            None
        }
    }
}

impl Writable for LazyCell {
    const WRITES: &'static Erased =
        &LazyWrites { apply: apply_lazy, add: add_lazily, unset, attach };
}
