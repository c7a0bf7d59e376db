//! Writing to a part of the fixed value inside a `Property`, as to a part of a plain field.
//!
//! The first such write makes a copy of what the property holds its explicit value. Each write then
//! borrows that value, so its cost, its precedence and its record are those of the part alone.

use enhance_runtime::data::Item;
use enhance_runtime::erased::Boxed;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::LazyShape;
use enhance_runtime::secrecy::Secrecy;

use super::commit::note_part_written;
use super::cursor::Cursor;
use super::journal::Change;
use super::mode::WriteMode;
use super::rework::{note_copied, note_scanned};
use crate::check::first_unset_counting;
use crate::lazy::{EditNotes, LazyCell, Loan};
use crate::secrecy::made_secret;

/// Makes the property editable, and says whether it is: one that is locked or absent is not. It
/// must not be live, and a transaction must be in progress.
pub(super) fn make_editable(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    origin: &Origin,
) -> bool {
    let cell = LazyCell::of(lazy, cursor.value);
    if cell.check_unlocked(origin).is_err() {
        return false;
    }
    if cell.is_edited() {
        return true;
    }
    let Ok(Some((held, secrecy))) = cell.peek_with_secrecy() else { return false };
    let origin = if secrecy.is_secret() { made_secret(origin) } else { origin.clone() };
    cursor.journal(|cursor| {
        Change::PropertyWritten(LazyCell::of(lazy, cursor.value).snapshot(), None)
    });
    let mut copy = (lazy.clone_inner)(&*held);
    note_copied(&mut inside(cursor, lazy, &mut copy, secrecy));
    LazyCell::of(lazy, cursor.value).set_edited(copy, EditNotes { origin, gap: None });
    true
}

/// Applies `item` to the value of an editable property, which then has this `origin`.
pub(super) fn edit(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    item: Item,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    let cell = LazyCell::of(lazy, cursor.value);
    let is_copy = cell.is_followed();
    let Loan { mut value, notes, secrecy } = cell.lend();
    let first_change = cursor.journal_length();
    let mut held = inside(cursor, lazy, &mut value, secrecy);
    if is_copy {
        note_copied(&mut held);
    }
    let item_origin = item.origin.clone();
    mode.apply(&mut held, item);
    note_part_written(&mut held, &item_origin, mode.rank);

    let (gap, visited) = first_unset_counting(held.view(), || held.path());
    note_scanned(held.session(), visited);
    let changes = held.take_changes_since(first_change);
    cursor.journal(|_| Change::PropertyEdited(changes, Box::new(notes)));
    let origin = if secrecy.is_secret() { made_secret(origin) } else { origin.clone() };
    let gap = gap.map(|gap| gap.with_origin(origin.clone()));
    LazyCell::of(lazy, cursor.value).set_edited(value, EditNotes { origin, gap });
}

/// Lets `undo` take back the changes of one [`edit`], before which the property had these `notes`.
pub(super) fn undo_edit(
    cursor: &mut Cursor<'_>,
    lazy: &'static LazyShape,
    notes: EditNotes,
    undo: impl FnOnce(&mut Cursor<'_>),
) {
    let Loan { mut value, secrecy, .. } = LazyCell::of(lazy, cursor.value).lend();
    undo(&mut inside(cursor, lazy, &mut value, secrecy));
    LazyCell::of(lazy, cursor.value).set_edited(value, notes);
}

/// A cursor on `value`, as if it were inside the property at `cursor`, whose state it shares.
fn inside<'a>(
    cursor: &'a mut Cursor<'_>,
    lazy: &LazyShape,
    value: &'a mut Boxed,
    secrecy: Secrecy,
) -> Cursor<'a> {
    let mut context = cursor.context.reborrow();
    // `append` is about writes to the whole property.
    context.inherited.appends = false;
    Cursor::in_context(&mut **value, (lazy.inner)(), cursor.state, context).inside(secrecy)
}
