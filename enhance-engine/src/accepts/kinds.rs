//! Families of argument types.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use enhance_runtime::argument::Argument;
use enhance_runtime::field::{Field, role};
use enhance_runtime::value::Value;
use indexmap::{IndexMap, IndexSet};

use crate::handle::{Closed, Element};
use crate::lazy::{Property, Provider};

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
    Untyped: Value, &Value, crate::secrecy::CopiedValue
}

#[cfg(feature = "camino")]
impl PathLike for &camino::Utf8Path {}

/// A field type that elements can be added to, whatever they are.
pub trait Growable {}
impl<T> Growable for Vec<T> {}
impl<T> Growable for BTreeSet<T> {}
impl<T, H> Growable for HashSet<T, H> {}
impl<T, H> Growable for IndexSet<T, H> {}
impl<K, V> Growable for BTreeMap<K, V> {}
impl<K, V, H> Growable for HashMap<K, V, H> {}
impl<K, V, H> Growable for IndexMap<K, V, H> {}
impl<T: Growable> Growable for Option<T> {}
impl<T: Growable> Growable for Property<T> {}

/// A scalar other than text. `Marker` keeps the impls apart.
pub trait OtherScalar<Marker>: Argument {}

/// The roles of such scalars.
pub trait ScalarRole {}
impl<T, Form> ScalarRole for role::Scalar<T, Form> {}
impl<T> ScalarRole for role::Untagged<T> {}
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

/// What a list of references takes in place of paths: a closed element, a closed container, or a
/// provider. `Marker` keeps the impls apart.
pub trait NamesElements<Marker>: Argument {}

impl<T: ?Sized + Element> NamesElements<[(); 0]> for Closed<T> {}
impl<T: ?Sized + Element> NamesElements<[(); 0]> for &Closed<T> {}
impl<T: Live> NamesElements<[(); 1]> for T {}
