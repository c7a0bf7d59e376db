//! Families of argument types.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use enhance_runtime::argument::Argument;
use enhance_runtime::field::{Field, role};
use enhance_runtime::value::Value;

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
    Untyped: Value, &Value
}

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
