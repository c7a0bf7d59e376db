//! The collections and iterators that setters and properties take as many elements.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};

/// Many elements. The set is closed: with any `IntoIterator`, `sources(path)` would add a path's
/// components, and `sources(env::var("X"))` would drop the error.
pub trait Many<Marker>: IntoIterator {}

/// Marks the collections among [`Many`].
pub struct Collection;
/// Marks the iterators among [`Many`].
pub struct Iterated;

impl<I: Iterator> Many<Iterated> for I {}
impl<T> Many<Collection> for &[T] {}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty;)*) => {$(
        impl<$($generics)*> Many<Collection> for $collection {}
        impl<$($generics)*> Many<Collection> for &$collection {}
    )*};
}

collections! {
    [T] Vec<T>;
    [T, const N: usize] [T; N];
    [T] BTreeSet<T>;
    [T, H] HashSet<T, H>;
    [T, H] IndexSet<T, H>;
    [K, V] BTreeMap<K, V>;
    [K, V, H] HashMap<K, V, H>;
    [K, V, H] IndexMap<K, V, H>;
}

/// A key and its value.
#[allow(missing_docs)]
pub trait Pair {
    type Key;
    type Value;

    fn split(self) -> (Self::Key, Self::Value);
}

impl<K, V> Pair for (K, V) {
    type Key = K;
    type Value = V;

    fn split(self) -> (K, V) {
        self
    }
}

impl<'a, K, V> Pair for &'a (K, V) {
    type Key = &'a K;
    type Value = &'a V;

    fn split(self) -> (&'a K, &'a V) {
        (&self.0, &self.1)
    }
}
