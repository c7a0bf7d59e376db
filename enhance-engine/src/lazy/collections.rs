//! The methods of properties that hold lists, sets and maps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use enhance_runtime::argument::Empty;
use enhance_runtime::field::Field;
use enhance_runtime::keys::key_text;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;

use super::graph::{Addition, Assignment, Link, Need, VertexKind};
use super::input::{Becomes, Case, Linkable, Supplies};
use super::shared::{Provided, Shared, own};
use super::typed::{Property, Provider};
use crate::many::{Many, Pair};

/// A `Vec` or a set.
#[diagnostic::on_unimplemented(
    message = "a `Property<{Self}>` does not hold a `Vec` or a set",
    note = "use `put` for an entry of a map, and `set` for a single value"
)]
pub trait Listing: FromIterator<Self::Element> {
    type Element: Provided;
}

/// A map.
#[diagnostic::on_unimplemented(
    message = "a `Property<{Self}>` does not hold a map",
    note = "use `add` for an element of a list, and `set` for a single value"
)]
pub trait Mapping: FromIterator<(Self::Key, Self::Value)> {
    type Key: Field + Clone;
    type Value: Provided;
}

impl<T: Provided> Listing for Vec<T> {
    type Element = T;
}

impl<T: Provided + Ord> Listing for BTreeSet<T> {
    type Element = T;
}

impl<K: Field + Clone + Ord, V: Provided> Mapping for BTreeMap<K, V> {
    type Key = K;
    type Value = V;
}

macro_rules! hashed {
    ($($set:ident, $map:ident;)*) => {$(
        impl<T: Provided + Hash + Eq, H: BuildHasher + Default> Listing for $set<T, H> {
            type Element = T;
        }

        impl<K: Field + Clone + Hash + Eq, V: Provided, H: BuildHasher + Default> Mapping for $map<K, V, H> {
            type Key = K;
            type Value = V;
        }
    )*};
}

hashed! {
    HashSet, HashMap;
    IndexSet, IndexMap;
}

/// A collection that can be made of `A`s.
pub trait Collects<A, Marker> {
    fn collect(items: impl Iterator<Item = A>) -> Self;
}

impl<C: Listing, A: Becomes<C::Element, Marker>, Marker> Collects<A, Case<0, Marker>> for C {
    fn collect(items: impl Iterator<Item = A>) -> Self {
        items.map(A::convert).collect()
    }
}

impl<C: Mapping, A, Marker, N> Collects<A, Case<1, (Marker, N)>> for C
where
    A: Pair<Key: Becomes<C::Key, Marker>, Value: Becomes<C::Value, N>>,
{
    fn collect(items: impl Iterator<Item = A>) -> Self {
        items.map(A::split).map(|(key, value)| (key.convert(), value.convert())).collect()
    }
}

/// The types that a string literal can become.
pub trait FromLiteral: for<'a> From<&'a str> {}
impl FromLiteral for String {}
impl FromLiteral for PathBuf {}

impl<C: Listing<Element = T>, T, const N: usize> Becomes<C, Case<3>> for [T; N] {
    fn convert(self) -> C {
        self.into_iter().collect()
    }
}

impl<C: Listing<Element: FromLiteral>, const N: usize> Becomes<C, Case<4>> for [&str; N] {
    fn convert(self) -> C {
        self.into_iter().map(C::Element::from).collect()
    }
}

impl<C: Mapping + Collects<(K, V), Marker>, K, V, Marker, const N: usize>
    Becomes<C, Case<5, Marker>> for [(K, V); N]
{
    fn convert(self) -> C {
        C::collect(self.into_iter())
    }
}

impl<C: Listing> Becomes<C, Case<6>> for Empty {
    fn convert(self) -> C {
        std::iter::empty().collect()
    }
}

impl<C: Mapping> Becomes<C, Case<7>> for Empty {
    fn convert(self) -> C {
        std::iter::empty().collect()
    }
}

/// Many elements or entries for a `C`, or a provider or a property of a `C`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be added to a `{C}`",
    note = "pass an array, a slice, a collection, an iterator, or a provider of a `{C}`"
)]
pub trait Batch<C, Marker> {
    fn batch(self, origin: &Origin) -> Provider<C>;
}

impl<C, A: Linkable<Value = C>> Batch<C, Case<0>> for A {
    fn batch(self, _: &Origin) -> Provider<C> {
        self.into_link()
    }
}

impl<C: Provided + Collects<A::Item, Marker>, A: Many<N>, Marker, N> Batch<C, Case<1, (Marker, N)>>
    for A
{
    fn batch(self, origin: &Origin) -> Provider<C> {
        Provider::new(VertexKind::Fixed(Arc::new(C::collect(self.into_iter()))), origin.clone())
    }
}

impl<T: Provided> Property<T> {
    /// Adds one element, or a provider of one, after the value or the convention and any earlier
    /// additions. If the provider has no value, reading the property fails.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn add<Marker>(&mut self, element: impl Supplies<T::Element, Marker>) -> Result<()>
    where
        T: Listing,
    {
        self.add_element(element, Need::Required)
    }

    /// Like [`add`](Self::add), but a provider with no value adds nothing.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn add_if_present<Marker>(
        &mut self,
        element: impl Supplies<T::Element, Marker>,
    ) -> Result<()>
    where
        T: Listing,
    {
        self.add_element(element, Need::IfPresent)
    }

    /// Adds many elements or entries, or a provider of a whole collection.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn add_all<Marker>(&mut self, elements: impl Batch<T, Marker>) -> Result<()> {
        let origin = Origin::caller();
        self.push(elements.batch(&origin).link, Vec::new(), Need::Required, origin)
    }

    /// Adds an entry, whose value may be a provider. An earlier provider for the key is no longer
    /// evaluated.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn put<Marker, N>(
        &mut self,
        key: impl Becomes<T::Key, Marker>,
        value: impl Supplies<T::Value, N>,
    ) -> Result<()>
    where
        T: Mapping,
    {
        let key = key.convert();
        let origin = Origin::caller();
        let keys = vec![key_text(T::Key::field_schema(), &key)];
        let link = wrapped(value.supply(&origin).link, move |value| {
            Arc::new(T::from_iter([(key.clone(), own::<T::Value>(value))]))
        });
        self.push(link, keys, Need::Required, origin)
    }

    #[track_caller]
    fn add_element<Marker>(
        &mut self,
        element: impl Supplies<T::Element, Marker>,
        need: Need,
    ) -> Result<()>
    where
        T: Listing,
    {
        let origin = Origin::caller();
        let link = wrapped(element.supply(&origin).link, |value| {
            Arc::new(T::from_iter([own::<T::Element>(value)]))
        });
        self.push(link, Vec::new(), need, origin)
    }

    fn push(&mut self, link: Link, keys: Vec<String>, need: Need, origin: Origin) -> Result<()> {
        self.cell.push(Addition { assignment: Assignment { link, origin }, keys, need })
    }
}

/// Makes a collection of the one value of `link`. A fixed value stays fixed.
fn wrapped(link: Link, wrap: impl Fn(Shared) -> Shared + Send + Sync + 'static) -> Link {
    match &link.kind {
        VertexKind::Fixed(value) => {
            Link::new(VertexKind::Fixed(wrap(Arc::clone(value))), link.origin.clone())
        }
        _ => link.fitted(wrap),
    }
}
