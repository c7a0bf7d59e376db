//! Writing to a `Property<T>`. Writes go to its cell, so that providers taken from it stay live.

use std::sync::Arc;

use super::adopt::holds_paths;
use super::collections::elements_to_add;
use super::{Built, Change, Dialect, How};
use crate::convert::Refusal;
use crate::cursor::{Cursor, Spot, Terms};
use crate::data::{Data, Item};
use crate::erased::{Boxed, Erased};
use crate::lazy::{Attachment, LazyCell, Supplier};
use crate::origin::Origin;
use crate::problem::{Error, Result};
use crate::read::key_text;
use crate::route::Trail;
use crate::schema::{Lazy, ScalarKind, Schema, Shape};
use crate::scope::Scope;
use crate::session::{Outcome, Session, WriteKind};
use crate::state::{Rank, State};

/// A place, remembered so that values which arrive later are converted as if they stood there.
struct Later {
    scope: Scope,
    path: String,
    terms: Terms,
}

impl Later {
    fn run(&self, work: impl FnOnce(&mut Spot<'_>, How<'_>) -> Option<Built>) -> Result<Boxed> {
        let mut session = Session::new(self.scope.clone());
        let root = Trail::Root(&self.path);
        let mut spot = Spot {
            session: &mut session,
            trail: Trail::Below(&root, crate::route::Step::Inner),
            terms: self.terms,
        };
        let built = work(&mut spot, How::new(&Dialect::CODE, Rank::Set));
        built.map(|built| built.value).ok_or_else(|| Error::from_problems(session.problems))
    }
}

impl Cursor<'_> {
    fn later(&self) -> Later {
        Later { scope: self.scope().clone(), path: self.path(), terms: self.spot.terms }
    }

    /// Tells a property its name and its scope.
    pub(super) fn attach(&mut self, lazy: &'static Lazy) {
        let (inner, later) = ((lazy.inner)(), self.later());
        let path = later.path.clone();
        let settle = move |value: &Erased| {
            let adopt = |spot: &mut Spot<'_>, how: How<'_>| {
                // A provider has no way to say "not set" by an empty path, so this is the strict form.
                let data = match value.downcast_ref::<std::path::PathBuf>() {
                    Some(path) => Data::Value(path.into()),
                    None => Data::Typed((lazy.clone_inner)(value), inner),
                };
                spot.build(inner, data.at(Origin::caller()), how)
            };
            let without_origin = |error: Error| {
                error.into_problems().into_iter().map(|it| it.with_origin(None)).collect()
            };
            later.run(adopt).map(Some).map_err(|error| Error::from_problems(without_origin(error)))
        };
        let Terms { owner, is_secret, .. } = self.spot.terms;
        let settle = holds_paths(inner).then(|| Arc::new(settle) as _);
        (lazy.cell)(self.value).attach(Attachment { path, owner, is_secret, settle });
    }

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
        let holds_scalars = matches!(&inner.shape, Shape::Map(map) if matches!((map.value)().core().shape, Shape::Scalar(..)));
        if (is_partial && holds_scalars)
            || (inner.grows() && !is_partial && self.appends(&data, how))
        {
            return self.add_lazily(lazy, data.at(origin), how);
        }
        let (supplier, shown, state) = match data {
            Data::Lazy(supplier) => {
                let Some(supplier) = self.link(inner, supplier, &origin, Linked::Whole) else {
                    return;
                };
                (supplier, None, State::written(how.rank, &origin))
            }
            data => {
                let item = data.at(origin.clone());
                let built = if is_partial {
                    self.edit_copy(lazy, item, how)
                } else {
                    self.spot.build(inner, item, how)
                };
                let Some(built) = built else { return };
                let shown = self.show(&built);
                (Supplier::fixed(built.value, origin.clone()), shown, built.state)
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
        if self.rewire(lazy, write) {
            if !is_convention || self.state.rank <= Rank::Convention {
                *self.state = state;
            }
            self.record_skipped(
                shown,
                how.kind(),
                if loses { Outcome::AlreadySet } else { Outcome::Applied },
                &origin,
            );
        }
    }

    /// A write to a part of the value applies to a copy of what the property holds now.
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
        if !matches!(inner.shape, Shape::List(_) | Shape::Map(_)) && !matches!(data, Data::Lazy(_))
        {
            // A collection inside an option or a newtype cannot be joined later, so it is edited now.
            let Some(built) = self.edit_copy(lazy, data.added().at(origin.clone()), how) else {
                return;
            };
            return self.apply_lazy(lazy, Data::Typed(built.value, inner).at(origin), how);
        }
        let (supplier, keys, shown) = match data {
            Data::Lazy(supplier) => {
                let Some(supplier) = self.link(inner, supplier, &origin, Linked::Addition) else {
                    return;
                };
                (supplier, Vec::new(), None)
            }
            data => {
                let Some(built) = self.spot.build_addition(inner, data.at(origin.clone()), how)
                else {
                    return;
                };
                let keys = match &inner.shape {
                    Shape::Map(map) => map
                        .ops
                        .entries(&*built.value)
                        .map(|(key, _)| key_text((map.key)(), key))
                        .collect(),
                    _ => Vec::new(),
                };
                let shown = self.show(&built);
                (Supplier::fixed(built.value, origin.clone()), keys, shown)
            }
        };
        if self.admits_addition(&shown, &origin, how)
            && self.rewire(lazy, |cell| cell.add(supplier, keys, origin.clone()))
        {
            self.note_addition(shown, &origin, how);
        }
    }

    pub(super) fn unset(&mut self, lazy: &Lazy, fresh: State, origin: &Origin, how: How<'_>) {
        if let Some(outcome) = self.obstacle(how) {
            self.record_skipped(None, WriteKind::Reset, outcome, origin);
        } else if self.rewire(lazy, |cell| cell.unset(origin.clone())) {
            *self.state = fresh;
            self.record_as(None, WriteKind::Reset, origin);
        }
    }

    /// Changes the cell, and says whether it let itself be changed.
    fn rewire(&mut self, lazy: &Lazy, change: impl FnOnce(&LazyCell) -> Result<()>) -> bool {
        self.journal(|cursor| {
            Change::Rewired((lazy.cell)(cursor.value).snapshot(), cursor.state.duplicate())
        });
        let outcome = change((lazy.cell)(self.value));
        outcome.map_err(|error| self.spot.session.problems.extend(error.into_problems())).is_ok()
    }

    /// Converts whatever `supplier` provides, unless its type can never fit.
    fn link(
        &mut self,
        inner: &'static Schema,
        supplier: Supplier,
        origin: &Origin,
        linked: Linked,
    ) -> Option<Supplier> {
        let takes_one = linked == Linked::Addition || self.spot.terms.coerces;
        let can_join =
            linked == Linked::Whole || matches!(inner.shape, Shape::List(_) | Shape::Map(_));
        if !can_join
            || supplier
                .provides()
                .is_some_and(|given| !may_fit(given, inner, self.spot.terms.coerces, takes_one, 0))
        {
            self.spot.refuse(inner, &Data::Lazy(supplier), origin, Refusal::WrongKind);
            return None;
        }
        let (later, linked_at) = (self.later(), origin.clone());
        Some(supplier.converted(origin.clone(), move |data| {
            let item = data.at(linked_at.clone());
            later.run(|spot, how| match linked {
                Linked::Whole => spot.build(inner, item, how),
                Linked::Addition => spot.build_addition(inner, item, how),
            })
        }))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Linked {
    Whole,
    Addition,
}

impl Spot<'_> {
    /// A collection of just the elements that `item` adds.
    fn build_addition(
        &mut self,
        schema: &'static Schema,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let Shape::List(list) = &schema.shape else { return self.build(schema, item, how) };
        let origin = item.origin.clone();
        self.build_elements(
            list,
            elements_to_add(item.opened(), (list.element)(), how),
            0,
            &origin,
            how,
        )
    }
}

/// Whether some value of the type `given` converts to `target`.
fn may_fit(
    given: &'static Schema,
    target: &'static Schema,
    coerces: bool,
    takes_one: bool,
    depth: usize,
) -> bool {
    use ScalarKind::{BigDecimal, BigInteger, Bool, Char, Custom, Float, Integer, Path, Text};

    let (given, target) = (given.core(), target.core());
    let fits = |given, target| may_fit(given, target, coerces, false, depth + 1);
    let is_number =
        |kind: &ScalarKind| matches!(kind, Integer { .. } | Float | BigInteger | BigDecimal);
    match (&given.shape, &target.shape) {
        _ if given.rust.id == target.rust.id || depth > 8 => true,
        (Shape::Dynamic, _) | (_, Shape::Dynamic | Shape::Scalar(Custom(_), _)) => true,
        (Shape::List(from), Shape::List(to)) if fits((from.element)(), (to.element)()) => true,
        (_, Shape::List(to)) => takes_one && fits(given, (to.element)()),
        (Shape::Map(from), Shape::Map(to)) => fits((from.value)(), (to.value)()),
        (Shape::Map(_) | Shape::Scalar(Text, _), Shape::Enum(_))
        | (Shape::Map(_), Shape::Struct(_)) => true,
        (Shape::Scalar(Text | Char, _), Shape::Scalar(to, _)) => {
            coerces || !(is_number(to) || matches!(to, Bool))
        }
        (Shape::Scalar(_, _), Shape::Scalar(Text, _)) => coerces,
        (Shape::Scalar(from, _), Shape::Scalar(to, _)) => {
            is_number(from) && (is_number(to) || matches!(to, Path))
        }
        _ => false,
    }
}
