//! Putting a new value in its place.

use enhance_runtime::conversion::Raw;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::Shape;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::assign::assign_scalar;
use super::cursor::Cursor;
use super::journal::{Built, Change};
use super::mode::WriteMode;
use super::precedence::{rank_of_owner, reason_to_skip, reason_to_skip_addition};
use super::record::{kind_of, record_content, record_write, shown_built};
use super::scalar::conversion;
use super::style::is_plainly_written;
use crate::history::{WriteKind, WriteOutcome};
use crate::secrecy::made_secret;

/// Replaces the value at `cursor` with one that is built from `item`.
pub(super) fn replace(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    // Inside a value that is still being built, nothing needs the old scalar.
    if let (Shape::Scalar(..), Data::Value(value)) = (&cursor.schema.shape, &item.data)
        && cursor.context.inherited.is_detached
        && is_plainly_written(&item)
        && !mode.is_untyped()
        && reason_to_skip(cursor, mode.rank).is_none()
    {
        let mut conversion =
            conversion(&cursor.context.session.scope, cursor.context.inherited.coerces, mode)
                .with_paths(cursor.context.inherited.paths);
        if assign_scalar(cursor.value, &cursor.schema.shape, Raw::of(value), &mut conversion) {
            return cursor.state.overwrite(mode.rank, item.origin);
        }
    }
    let origin = item.origin.clone();
    if let Some(built) = mode.build(&mut cursor.context, cursor.schema, item) {
        commit(cursor, built, &origin, mode.rank);
    }
}

/// Swaps `built` in, unless the present value takes precedence.
pub(super) fn commit(cursor: &mut Cursor<'_>, mut built: Built, origin: &Origin, rank: Rank) {
    if let Some(outcome) = reason_to_skip(cursor, rank) {
        return record_write(cursor, shown_built(cursor, &built), kind_of(rank), outcome, origin);
    }
    // Export writes `$replace` only if earlier content was discarded, and replacing `[]` discards
    // nothing. A struct from Rust code is different: it also discards the defaults of its own type.
    let discards_own_defaults = built.state.is_replacement() && !cursor.schema.grows();
    built.state.set_replacement(
        discards_own_defaults || (rank > Rank::Default && discards_content(cursor)),
    );
    exchange(cursor, &mut built);
    cursor.journal(|_| Change::Replaced(built));
    record_content(cursor, kind_of(rank));
}

/// Whether replacing this value loses content, or an earlier replacement did.
pub(super) fn discards_content(cursor: &Cursor<'_>) -> bool {
    cursor.state.is_replacement() || cursor.view().holds_something()
}

/// Swaps the value and its state with `other`. A struct keeps its extensions.
pub(super) fn exchange(cursor: &mut Cursor<'_>, other: &mut Built) {
    (cursor.schema.rust.swap)(cursor.value, &mut *other.value);
    std::mem::swap(cursor.state, &mut other.state);
    if matches!(cursor.schema.shape, Shape::Struct(_)) {
        cursor.state.swap_extensions(&mut other.state);
    }
}

/// Notes that a part of this value was written. Its other parts stay open to later writes.
pub(super) fn note_part_written(cursor: &mut Cursor<'_>, origin: &Origin, rank: Rank) {
    set_origin(cursor, origin, cursor.state.rank.max(rank_of_owner(rank)));
}

pub(super) fn set_origin(cursor: &mut Cursor<'_>, origin: &Origin, rank: Rank) {
    cursor.journal(|cursor| Change::OriginSet(cursor.state.origin.clone(), cursor.state.rank));
    // What the value has from a secret is still in it.
    let was_secret = cursor.state.origin.as_ref().is_some_and(|old| old.secrecy().is_secret());
    cursor.state.origin = Some(if was_secret { made_secret(origin) } else { origin.clone() });
    cursor.state.rank = rank;
}

/// Runs `add`, which adds to a collection and says whether it could, unless the collection's
/// present content takes precedence. `shown` is what the record says was added.
pub(super) fn commit_addition(
    cursor: &mut Cursor<'_>,
    shown: Option<Value>,
    origin: &Origin,
    rank: Rank,
    add: impl FnOnce(&mut Cursor<'_>) -> bool,
) {
    if let Some(outcome) = reason_to_skip_addition(cursor, rank) {
        record_write(cursor, shown, WriteKind::Add, outcome, origin);
    } else if add(cursor) {
        set_origin(cursor, origin, cursor.state.rank.max(rank.min(Rank::ExtendedByArgument)));
        record_write(cursor, shown, WriteKind::Add, WriteOutcome::Applied, origin);
    }
}
