//! When a write is skipped because of an earlier one.
//!
//! A later write replaces an earlier one, with two exceptions. Both are decided by the `Rank` that
//! each value's state keeps:
//!
//! 1. A convention does not replace a value that was set.
//! 2. Only an argument replaces a value that an argument set.
//!
//! The second lets `--set` beat a `finalize` rule, although the rule runs later. A model applies
//! arguments before `finalize` rules, so that those can read what the user asked for. With
//! `--set archive.retries=9`:
//!
//! | Step | Writes | `Session::rank` | `retries` afterwards |
//! |---|---|---|---|
//! | `#[managed(default = 3)]` | 3 | `Default` | 3, `Default` |
//! | `dist.toml` | 5 | `Set` | 5, `Set` |
//! | `--set` | 9 | `Argument` | 9, `Argument` |
//! | `#[finalize]` | 1 | `Set` | 9, `Argument` |
//!
//! In the last step [`reason_to_skip`] returns `SetByArgument`. The write is not an error, and is
//! recorded as skipped, so that `explain` can show it. A lone node never raises its rank, and
//! applies its sources in the order given.
//!
//! An argument that only adds, such as `flags+=-v`, leaves the rank `ExtendedByArgument`. A later
//! rule cannot replace that list, which would drop `-v`, but it can add to it.

use enhance_runtime::state::{Rank, State};

use super::context::WriteContext;
use super::cursor::Cursor;
use crate::history::WriteOutcome;

/// Why a write of this `rank` must leave the value at `cursor` alone, if it must.
#[inline]
pub(super) fn reason_to_skip(cursor: &Cursor<'_>, rank: Rank) -> Option<WriteOutcome> {
    if loses_to_argument(&cursor.context, Some(cursor.state), rank) {
        Some(WriteOutcome::SetByArgument)
    } else if rank == Rank::Convention && cursor.state.rank > rank {
        Some(WriteOutcome::AlreadySet)
    } else {
        None
    }
}

/// [`reason_to_skip`] for an addition, which loses only to an argument that set the whole collection.
pub(super) fn reason_to_skip_addition(cursor: &Cursor<'_>, rank: Rank) -> Option<WriteOutcome> {
    let is_set_whole =
        cursor.context.inherited.is_set_by_argument || cursor.state.rank == Rank::Argument;
    reason_to_skip(cursor, rank).filter(|_| is_set_whole || rank == Rank::Convention)
}

/// Whether a write of this `rank` would override an argument: one that set a value around this
/// place, or the value with this `state` or any part of it. A new map entry has no state.
#[inline]
pub(super) fn loses_to_argument(
    context: &WriteContext<'_>,
    state: Option<&State>,
    rank: Rank,
) -> bool {
    context.session.has_arguments
        && rank < Rank::Argument
        && (context.inherited.is_set_by_argument
            || state.is_some_and(|state| state.highest_rank() >= Rank::ExtendedByArgument))
}

/// The rank of a struct or a map after a write of this `rank` to one of its parts. It never
/// becomes `Argument`: `--set env.A=1` must not stop a rule from adding `env.B`.
#[inline]
pub(super) fn rank_of_owner(rank: Rank) -> Rank {
    rank.min(Rank::Set)
}
