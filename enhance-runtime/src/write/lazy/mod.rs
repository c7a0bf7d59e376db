//! Writing to a `Property<T>`. Writes go to its cell, so that providers taken from it stay live.

mod link;

use link::{Rewiring, linked_entry};

use super::{Built, Change, How};
use crate::cursor::Cursor;
use crate::data::{Data, Item};
use crate::lazy::{LazyCell, Supplier, map_keys};
use crate::origin::Origin;
use crate::problem::Result;
use crate::schema::{Keyed, Lazy, Shape};
use crate::session::{Outcome, WriteKind};
use crate::state::{Rank, State};

impl Cursor<'_> {
    pub(super) fn apply_lazy(
        &mut self,
        lazy: &'static Lazy,
        Item { data, origin }: Item,
        how: How<'_>,
    ) {
        let inner = (lazy.inner)();
        let is_partial = match (&data, &inner.core().shape) {
            (Data::At(..) | Data::Call(_), _)
            | (Data::Table(_), Shape::Struct(_) | Shape::Enum(_)) => true,
            (Data::Table(_), Shape::Map(_) | Shape::Dynamic) => how.merges(),
            _ => false,
        };
        let is_flat_map = matches!(&inner.core().shape, Shape::Map(map) if holds_scalars(map));
        if (is_partial && is_flat_map)
            || linked_entry(inner, &data).is_some()
            || (inner.grows() && !is_partial && self.appends(&data, how))
        {
            return self.add_lazily(lazy, data.at(origin), how);
        }
        let (supplier, shown, mut state) = match data {
            Data::Lazy(supplier) => {
                let Some(supplier) = self.link(inner, supplier, &origin, Rewiring::Whole) else {
                    return;
                };
                (supplier, None, State::written(how.rank, &origin))
            }
            data => {
                let item = data.at(origin.clone());
                let live_edit = is_partial.then(|| self.link_edit(lazy, &item, how)).flatten();
                let built = if is_partial {
                    self.edit_copy(lazy, item, how)
                } else {
                    self.spot.build(inner, item, how)
                };
                let Some(built) = built else { return };
                let shown = self.show(&built);
                let fixed = || Supplier::fixed(built.value, origin.clone());
                (live_edit.unwrap_or_else(fixed), shown, built.state)
            }
        };
        if self.obstacle(how) == Some(Outcome::HeldByArgument) {
            return self.record_skipped(shown, how.kind(), Outcome::HeldByArgument, &origin);
        }
        let is_convention = how.rank <= Rank::Convention;
        let loses = is_convention && (lazy.cell)(self.value).is_set() && !inner.grows();
        let write = |cell: &LazyCell| match is_convention {
            true => cell.convention(supplier, origin.clone()),
            false => cell.set(supplier, origin.clone()),
        };
        let has_explicit = (lazy.cell)(self.value).has_explicit();
        if self.rewire(lazy, Rewiring::Whole, write) {
            state.is_replacement |= !is_partial && how.rank > Rank::Default;
            if !is_convention || self.state.rank <= Rank::Convention {
                *self.state = state;
            } else if !has_explicit {
                // The additions now build on other elements than those that the state describes.
                self.state.forget_branch();
                self.state.is_replacement |= state.is_replacement;
            }
            self.record_skipped(
                shown,
                how.kind(),
                if loses { Outcome::AlreadySet } else { Outcome::Applied },
                &origin,
            );
        }
    }

    /// A write to a part of the value is tried on a copy of what the property holds now.
    fn edit_copy(&mut self, lazy: &Lazy, item: Item, how: How<'_>) -> Option<Built> {
        let inner = (lazy.inner)();
        let held = (lazy.cell)(self.value)
            .peek()
            .map_err(|error| self.spot.session.problems.extend(error.into_problems()))
            .ok()?;
        let Some(held) = held else { return self.spot.build(inner, item, how) };
        let copy = Built { value: (lazy.clone_inner)(&*held), state: self.state.duplicate() };
        let origin = item.origin.clone();
        self.spot.work_on(inner, copy, |copy| {
            copy.apply(item, how);
            copy.touch(&origin, how);
        })
    }

    pub(super) fn add_lazily(
        &mut self,
        lazy: &'static Lazy,
        Item { data, origin }: Item,
        how: How<'_>,
    ) {
        let inner = (lazy.inner)();
        let mut entry_states = State::default();
        let (supplier, keys, shown) = match (linked_entry(inner, &data), data) {
            (Some(entry), _) => {
                let Some((supplier, key)) = self.link_entry(inner, entry, &origin, how) else {
                    return;
                };
                (supplier, vec![key], None)
            }
            (None, Data::Lazy(supplier)) => {
                let Some(supplier) = self.link(inner, supplier, &origin, Rewiring::Addition) else {
                    return;
                };
                (supplier, Vec::new(), None)
            }
            (None, data) => {
                let Some(built) = self.spot.build_addition(inner, data.at(origin.clone()), how)
                else {
                    return;
                };
                let keys = map_keys(inner, &*built.value);
                let shown = self.show(&built);
                entry_states = built.state;
                (Supplier::fixed(built.value, origin.clone()), keys, shown)
            }
        };
        if self.admits_addition(&shown, &origin, how)
            && self
                .rewire(lazy, Rewiring::Addition, |cell| cell.add(supplier, keys, origin.clone()))
        {
            self.take_entry_states(entry_states);
            self.note_addition(shown, &origin, how);
        }
    }

    fn take_entry_states(&mut self, mut added: State) {
        if added.entry_states().next().is_some() {
            let entries = self.state.entries_mut();
            // An added entry takes the place of any that the convention has.
            let put = |(key, mut state): (String, State)| {
                state.is_replacement = true;
                (key.clone(), entries.insert(key, state))
            };
            let old = added.entries_mut().drain().map(put).collect();
            self.journal(|_| Change::Restated(old));
        }
    }

    pub(super) fn unset(&mut self, lazy: &Lazy, fresh: State, origin: &Origin, how: How<'_>) {
        if let Some(outcome) = self.obstacle(how) {
            self.record_skipped(None, WriteKind::Reset, outcome, origin);
        } else if self.rewire(lazy, Rewiring::Whole, |cell| cell.unset(origin.clone())) {
            // The convention that applies again may not be the default that `fresh` describes.
            *self.state = fresh;
            self.state.forget_branch();
            self.state.is_replacement = true;
            self.record_as(None, WriteKind::Reset, origin);
        }
    }

    /// Changes the cell, and says whether it let itself be changed.
    fn rewire(
        &mut self,
        lazy: &Lazy,
        rewiring: Rewiring,
        change: impl FnOnce(&LazyCell) -> Result<()>,
    ) -> bool {
        self.journal(|cursor| {
            Change::Rewired(
                (lazy.cell)(cursor.value).snapshot(),
                (rewiring == Rewiring::Whole).then(|| cursor.state.duplicate()),
            )
        });
        let outcome = change((lazy.cell)(self.value));
        outcome.map_err(|error| self.spot.session.problems.extend(error.into_problems())).is_ok()
    }
}

fn holds_scalars(map: &Keyed) -> bool {
    matches!((map.value)().core().shape, Shape::Scalar(..))
}
