//! Writing to a part of the fixed value inside a `Property`, as to a part of a plain field.
//!
//! The first such write makes a copy of what the property holds its explicit value. Each write then
//! borrows that value, so its cost, its precedence and its record are those of the part alone.

use enhance_runtime::data::Item;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::LazyShape;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::Rank;

use super::commit::note_part_written;
use super::cursor::Cursor;
use super::detached::inside_property;
use super::journal::Change;
use super::maps::is_removal;
use super::mode::WriteMode;
use super::precedence::reason_to_skip_addition;
use super::rework::{note_copied, note_scanned};
use super::undo::transaction;
use crate::check::first_unset_counting;
use crate::lazy::{EditNotes, LazyCell, Loan, Shared};
use crate::secrecy::made_secret;

/// The value that an edit starts from.
pub(super) enum EditStart {
    /// The one that the last edit left.
    Edited,
    /// A copy of what the property holds.
    Held(Shared, Secrecy),
}

impl EditStart {
    /// `None` if the property is absent or locked, if it has to keep following a provider, or if the
    /// write is a convention, which stays apart from the explicit value.
    pub fn of(cursor: &Cursor<'_>, lazy: &LazyShape, origin: &Origin, rank: Rank) -> Option<Self> {
        let cell = LazyCell::of(lazy, cursor.value);
        if rank <= Rank::Convention
            || reason_to_skip_addition(cursor, rank).is_some()
            || cell.is_live()
            || cell.check_unlocked(origin).is_err()
        {
            return None;
        }
        if cell.is_edited() {
            return Some(Self::Edited);
        }
        let (held, secrecy) = cell.peek_with_secrecy().ok()??;
        Some(Self::Held(held, secrecy))
    }
}

/// Applies `item` to the value of the property, which then has this `origin`.
pub(super) fn edit(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    start: EditStart,
    item: Item,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    transaction(cursor, |cursor| match start {
        EditStart::Edited => _ = edit_value(cursor, lazy, item, origin, mode),
        EditStart::Held(held, secrecy) => {
            let before = LazyCell::of(lazy, cursor.value).snapshot();
            let first_change = cursor.journal_length();
            cursor.journal(|_| Change::PropertyWritten(before.clone(), None));
            let mut copy = (lazy.clone_inner)(&*held);
            note_copied(&mut inside_property(cursor, lazy, &mut copy, secrecy));
            let notes = EditNotes { origin: with_secrecy(origin, secrecy), gap: None };
            LazyCell::of(lazy, cursor.value).set_edited(copy, notes);
            // After `tags -= "absent"`, a later convention must still apply.
            if !edit_value(cursor, lazy, item, origin, mode) {
                cursor.take_changes_since(first_change);
                LazyCell::of(lazy, cursor.value).restore(before);
            }
        }
    });
}

/// Applies `item` to a property that is edited already. Returns whether that may have changed it.
fn edit_value(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    item: Item,
    origin: &Origin,
    mode: WriteMode<'_>,
) -> bool {
    let cell = LazyCell::of(lazy, cursor.value);
    let is_copy = cell.is_followed();
    let Loan { mut value, notes, secrecy } = cell.lend();
    let first_change = cursor.journal_length();
    let mut held = inside_property(cursor, lazy, &mut value, secrecy);
    if is_copy {
        note_copied(&mut held);
    }
    let item_origin = item.origin.clone();
    // The journal does not show all that a method changes, so only a removal can be judged by it.
    let is_removal = is_removal(&item.data);
    mode.apply(&mut held, item);
    if is_removal && held.needs_undo() && held.journal_length() == first_change {
        LazyCell::of(lazy, cursor.value).set_edited(value, notes);
        return false;
    }
    note_part_written(&mut held, &item_origin, mode.rank);

    let (gap, visited) = first_unset_counting(held.view(), || held.path());
    note_scanned(held.session(), visited);
    let changes = held.take_changes_since(first_change);
    cursor.journal(|_| Change::PropertyEdited(changes, Box::new(notes)));
    let origin = with_secrecy(origin, secrecy);
    let gap = gap.map(|gap| gap.with_origin(origin.clone()));
    LazyCell::of(lazy, cursor.value).set_edited(value, EditNotes { origin, gap });
    true
}

fn with_secrecy(origin: &Origin, secrecy: Secrecy) -> Origin {
    if secrecy.is_secret() { made_secret(origin) } else { origin.clone() }
}
