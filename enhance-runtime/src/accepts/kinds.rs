//! Families of argument types.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::role;
use crate::argument::Argument;
use crate::field::Field;
use crate::lazy::{Property, Provider};
use crate::value::Value;

macro_rules! family {
    ($(#[$docs:meta])* $family:ident: $($member:ty),*) => {
        $(#[$docs])*
        pub trait $family: Argument {}
        $(impl $family for $member {})*
    };
}

family! {
    /// Text, however it is held.
    TextLike: &str, &&str, String, &String, Box<str>, Cow<'_, str>, &Cow<'_, str>, Arc<str>
}
family! {
    /// A path that is not a `PathBuf`.
    PathLike: &Path, &&Path, Cow<'_, Path>, &OsStr, OsString
}
family! {
    /// A value that is checked when it arrives.
    Untyped: Value, &Value
}

/// A scalar other than text. `M` keeps the impls apart.
pub trait OtherScalar<M>: Argument {}

/// The roles of such scalars.
pub trait ScalarRole {}
impl<T, Form> ScalarRole for role::Scalar<T, Form> {}
impl<T, Inner: Field<Role: ScalarRole>> ScalarRole for role::Wraps<T, Inner> {}

impl<T: Field<Role: ScalarRole> + Argument> OtherScalar<[(); 0]> for T {}
impl<T: Field<Role: ScalarRole> + Argument + Clone> OtherScalar<[(); 1]> for &T {}
impl<T: PathLike> OtherScalar<[(); 2]> for T {}

/// A provider or a property, by value or by reference.
pub trait Live: Argument {
    /// What it provides.
    type Output;
}

macro_rules! live {
    ($($live:ty),*) => {$(
        impl<T> Live for $live where Self: Argument {
            type Output = T;
        }
    )*};
}
live!(Provider<T>, &Provider<T>, &Property<T>);

/// Many elements. The set is closed: with any `IntoIterator`, `sources(path)` would add a path's
/// components, and `sources(env::var("X"))` would drop the error.
pub trait Many<M>: IntoIterator {}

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
