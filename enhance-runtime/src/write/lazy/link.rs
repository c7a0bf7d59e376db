//! Converting the values that reach a `Property<T>` later, through a provider.

use std::sync::Arc;

use crate::cursor::{Cursor, Spot, Terms};
use crate::data::{Data, Entry, Item};
use crate::erased::{Boxed, Erased, mismatch};
use crate::lazy::{Attachment, Secrecy, Supplier};
use crate::origin::Origin;
use crate::path::Segment;
use crate::problem::{Error, Result};
use crate::read::parse_key;
use crate::route::{Step, Trail};
use crate::schema::{Keyed, Lazy, List, ListKind, ScalarKind, Schema, Shape};
use crate::scope::Scope;
use crate::session::Session;
use crate::state::Rank;
use crate::write::adopt::holds_paths;
use crate::write::{Built, Dialect, How};

/// A place, remembered so that values which arrive later are converted as if they stood there.
struct Later {
    scope: Scope,
    path: String,
    terms: Terms,
}

impl Later {
    fn run(
        &self,
        secrecy: Secrecy,
        work: impl FnOnce(&mut Spot<'_>, How<'_>) -> Option<Built>,
    ) -> Result<Boxed> {
        let mut session = Session::new(self.scope.clone());
        let root = Trail::Root(&self.path);
        let is_secret = self.terms.is_secret || secrecy == Secrecy::Secret;
        let mut spot = Spot {
            session: &mut session,
            trail: Trail::Below(&root, Step::Inner),
            terms: Terms { is_secret, ..self.terms },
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
    pub(in crate::write) fn attach(&mut self, lazy: &'static Lazy) {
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
            later
                .run(Secrecy::Public, adopt)
                .map(Some)
                .map_err(|error| Error::from_problems(without_origin(error)))
        };
        let Terms { owner, is_secret, .. } = self.spot.terms;
        let is_secret = is_secret || inner.may_hold_secrets();
        let settle = holds_paths(inner).then(|| Arc::new(settle) as _);
        (lazy.cell)(self.value).attach(Attachment { path, owner, is_secret, settle });
    }

    /// Converts whatever `supplier` provides, unless its type can never fit.
    pub(super) fn link(
        &mut self,
        inner: &'static Schema,
        supplier: Supplier,
        origin: &Origin,
        linked: Rewiring,
    ) -> Option<Supplier> {
        let takes_one = linked == Rewiring::Addition || self.spot.terms.coerces;
        let supplier = self.spot.fitting(supplier, inner, takes_one, origin)?;
        let (later, linked_at) = (self.later(), origin.clone());
        Some(supplier.converted(origin.clone(), move |data, secrecy| {
            let item = data.at(linked_at.clone());
            later.run(secrecy, |spot, how| match linked {
                Rewiring::Whole => spot.build(inner, item, how),
                Rewiring::Addition => spot.build_addition(inner, item, how),
            })
        }))
    }

    /// Repeats a write to a part of the value on each read, so that the other parts keep following
    /// their link. `None` where there is no link, or the write cannot be repeated.
    pub(super) fn link_edit(
        &self,
        lazy: &'static Lazy,
        item: &Item,
        how: How<'_>,
    ) -> Option<Supplier> {
        let cell = Some((lazy.cell)(self.value)).filter(|cell| cell.is_live())?;
        let edit = repeatable(&item.data)?.at(item.origin.clone());
        let (inner, later, dialect) = ((lazy.inner)(), self.later(), how.dialect.clone());
        Some(cell.edited(item.origin.clone(), move |held| {
            let edit = edit.try_clone().unwrap_or_else(|| mismatch());
            later.run(Secrecy::Public, |spot, in_code| {
                let how = How::new(&dialect, in_code.rank);
                let Some(held) = held else { return spot.build(inner, edit, how) };
                let held = Data::Typed((lazy.clone_inner)(held), inner).at(edit.origin.clone());
                let copy = spot.build(inner, held, in_code)?;
                spot.work_on(inner, copy, |copy| copy.apply(edit, how))
            })
        }))
    }

    /// A map of just the linked entry, and the key as the map spells it.
    pub(super) fn link_entry(
        &mut self,
        inner: &'static Schema,
        LinkedEntry { map, key, supplier }: LinkedEntry,
        origin: &Origin,
        how: How<'_>,
    ) -> Option<(Supplier, String)> {
        let entry = |key: &str, data: Data, origin: &Origin| {
            data.at(origin.clone()).under([Segment::Key(key.to_owned())])
        };
        let Ok((_, spelled)) = parse_key((map.key)(), &key) else {
            // Building the entry reports what is wrong with its key.
            self.spot.build(inner, entry(&key, Data::Empty, origin), how);
            return None;
        };
        let (key, takes_one) = (spelled.to_string(), self.spot.terms.coerces);
        let supplier =
            self.spot.below(Step::Key(&key)).fitting(supplier, (map.value)(), takes_one, origin)?;
        let (later, linked_at, linked_key) = (self.later(), origin.clone(), key.clone());
        let supplier = supplier.converted(origin.clone(), move |data, secrecy| {
            later.run(secrecy, |spot, how| {
                spot.build(inner, entry(&linked_key, data, &linked_at), how)
            })
        });
        Some((supplier, key))
    }
}

/// A copy of `data` that can be cloned. A method is not called again behind its caller's back.
fn repeatable(data: &Data) -> Option<Data> {
    let item = |item: &Item| Some(repeatable(&item.data)?.at(item.origin.clone()));
    let entry = |entry: &Entry| Some(Entry { key: entry.key.clone(), item: item(&entry.item)? });
    Some(match data {
        Data::Call(_) => return None,
        // As plain data, a record would be merged into the one that it is meant to replace.
        Data::Typed(_, own) if !matches!(own.core().shape, Shape::Scalar(..)) => return None,
        Data::Typed(..) => Data::Value(data.to_value()),
        Data::Value(value) => Data::Value(value.clone()),
        Data::Words(text) => Data::Words(text.clone()),
        Data::List(items) => Data::List(items.iter().map(item).collect::<Option<_>>()?),
        Data::Table(entries) => Data::Table(entries.iter().map(entry).collect::<Option<_>>()?),
        Data::At(segment, part) => Data::At(segment.clone(), Box::new(item(part)?)),
        Data::Add(data) => Data::Add(Box::new(repeatable(data)?)),
        Data::Convention(data) => Data::Convention(Box::new(repeatable(data)?)),
        Data::Lazy(supplier) => Data::Lazy(supplier.clone()),
        Data::Empty => Data::Empty,
        Data::Reset => Data::Reset,
    })
}

/// A provider for one key of a lazy map.
pub(super) struct LinkedEntry {
    map: &'static Keyed,
    key: String,
    supplier: Supplier,
}

pub(super) fn linked_entry(inner: &'static Schema, data: &Data) -> Option<LinkedEntry> {
    let Shape::Map(map) = &inner.core().shape else { return None };
    let Data::At(Segment::Key(key), item) = data else { return None };
    let Data::Lazy(supplier) = &item.data else { return None };
    Some(LinkedEntry { map, key: key.clone(), supplier: supplier.clone() })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rewiring {
    Whole,
    Addition,
}

impl Spot<'_> {
    /// Gives `supplier` back, unless its type can never fit `target`.
    fn fitting(
        &mut self,
        supplier: Supplier,
        target: &'static Schema,
        takes_one: bool,
        origin: &Origin,
    ) -> Option<Supplier> {
        match supplier.provides() {
            Some(given) if !may_fit(given, target, self.terms.coerces, takes_one, 0) => {
                self.refused(target, &Data::Lazy(supplier), origin)
            }
            _ => Some(supplier),
        }
    }

    /// A collection of just the elements that `item` adds.
    pub(super) fn build_addition(
        &mut self,
        schema: &'static Schema,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let list = match &schema.shape {
            Shape::List(list) => list,
            Shape::Optional(inner, ops) => {
                let built = self.build_addition(inner(), item, how)?;
                return Some(Built { value: ops.build(Some(built.value)), ..built });
            }
            Shape::Wrapper(wrapper) => {
                let built = self.build_addition((wrapper.inner)(), item, how)?;
                return Some(Built { value: (wrapper.wrap)(built.value), ..built });
            }
            _ => return self.build(schema, item, how),
        };
        let origin = item.origin.clone();
        let elements = self.elements_to_add(item.opened(), (list.element)(), how);
        let stateless = List { kind: ListKind::Set, ..*list };
        self.build_elements(&stateless, elements, 0, &origin, how)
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
