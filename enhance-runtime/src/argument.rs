//! What can be written by name.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::conversion::Raw;
use crate::data::{Data, Entry, Item};
use crate::field::Field;
use crate::keys::plain_value;
use crate::origin::Origin;
use crate::value::{Map, Number, Value};

/// Gives a property its type's empty value: 0, `false`, `""`, `[]` or `None`. It replaces
/// a bare `[]`, whose type the compiler cannot infer. A type with no empty value rejects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Empty;

/// Puts a property back to its default. A `Property` goes back to its latest convention, of which
/// the default is the first. The default of an enclosing struct counts too, except inside a
/// collection or a `Property`. The property then has no origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reset;

/// A value that beats a property's default and loses to anything set, before or after. Adding to a
/// plain collection counts as setting it, but additions to a `Property` build on any convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention<T>(pub T);

/// Anything that can be written by name: a scalar, a collection, a managed value, a [`Value`], a
/// provider, [`Empty`], [`Reset`] or a [`Convention`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written to a property",
    note = "a property takes scalars, collections, managed values, providers and `enhance::Value`"
)]
pub trait Argument {
    #[doc(hidden)]
    fn into_data(self, origin: &Origin) -> Data;

    /// The argument as a scalar, where that costs nothing.
    #[doc(hidden)]
    #[inline]
    fn as_raw(&self) -> Option<Raw<'_>> {
        None
    }
}

/// A Rust value as it is.
pub fn typed<T: Field>(value: T) -> Data {
    Data::Typed(Box::new(value), T::field_schema())
}

/// An argument with its origin.
pub fn item(argument: impl Argument, origin: &Origin) -> Item {
    argument.into_data(origin).at(origin.clone())
}

/// The table entry for a key that is a Rust value.
pub fn entry(key: Data, value: Data, origin: &Origin) -> Entry {
    Entry { key: key.to_value_with(plain_value).to_string().into(), item: value.at(origin.clone()) }
}

#[inline]
fn raw_integer(integer: impl TryInto<i64>) -> Option<Raw<'static>> {
    integer.try_into().ok().map(Raw::Integer)
}

macro_rules! scalars {
    ($($($scalar:ty),+ => |$name:ident| $value:expr, $raw:expr;)*) => {$($(
        impl Argument for $scalar {
            #[inline]
            fn into_data(self, _: &Origin) -> Data {
                let $name = self;
                Data::Value(Value::from($value))
            }

            #[inline]
            fn as_raw(&self) -> Option<Raw<'_>> {
                let $name = self;
                $raw
            }
        }
    )+)*};
}

scalars! {
    bool => |scalar| scalar, Some(Raw::Bool(*scalar));
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
        => |scalar| scalar, raw_integer(*scalar);
    f32, f64 => |scalar| scalar, Some(Raw::Float(Number::from(*scalar).as_f64()));
    &str, String => |scalar| scalar, Some(Raw::Text(scalar));
    Box<str>, Cow<'_, str> => |scalar| String::from(scalar), Some(Raw::Text(scalar));
    Arc<str> => |scalar| &*scalar, Some(Raw::Text(scalar));
    PathBuf => |scalar| scalar, Some(Raw::Path(scalar));
    &Path, Cow<'_, Path> => |scalar| PathBuf::from(scalar), Some(Raw::Path(scalar));
    &OsStr, OsString => |scalar| PathBuf::from(scalar), Some(Raw::Path(Path::new(scalar)));
    Value => |scalar| scalar, Some(Raw::of(scalar));
}

macro_rules! plain_values {
    ($($plain:ty),*) => {$(
        impl Argument for $plain {
            fn into_data(self, _: &Origin) -> Data {
                Data::Value(self.into())
            }
        }
    )*};
}
plain_values!(char, Number, Map);

impl Argument for Empty {
    fn into_data(self, _: &Origin) -> Data {
        Data::Empty
    }
}

impl Argument for Reset {
    fn into_data(self, _: &Origin) -> Data {
        Data::Reset
    }
}

impl<T: Argument> Argument for Convention<T> {
    fn into_data(self, origin: &Origin) -> Data {
        Data::Convention(Box::new(self.0.into_data(origin)))
    }
}

/// For front ends that have built the data themselves.
impl Argument for Data {
    fn into_data(self, _: &Origin) -> Data {
        self
    }
}

impl<T: Argument + Clone> Argument for &T {
    fn into_data(self, origin: &Origin) -> Data {
        self.clone().into_data(origin)
    }

    #[inline]
    fn as_raw(&self) -> Option<Raw<'_>> {
        T::as_raw(self)
    }
}

impl<T: Argument> Argument for Box<T> {
    fn into_data(self, origin: &Origin) -> Data {
        T::into_data(*self, origin)
    }
}

impl<T: Argument> Argument for Option<T> {
    fn into_data(self, origin: &Origin) -> Data {
        self.map_or(Data::Value(Value::Null), |value| value.into_data(origin))
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty;)*) => {$(
        impl<T: Argument $($generics)*> Argument for $list {
            fn into_data(self, origin: &Origin) -> Data {
                Data::List(IntoIterator::into_iter(self).map(|element| item(element, origin)).collect())
            }
        }
    )*};
}
lists! {
    [] Vec<T>;
    [+ Clone] &[T];
    [, const N: usize] [T; N];
    [] BTreeSet<T>;
    [, H] HashSet<T, H>;
    [, H] IndexSet<T, H>;
}

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty;)*) => {$(
        impl<K: Argument, V: Argument $($generics)*> Argument for $map {
            fn into_data(self, origin: &Origin) -> Data {
                let pair = |(key, value): (K, V)| entry(key.into_data(origin), value.into_data(origin), origin);
                Data::Table(self.into_iter().map(pair).collect())
            }
        }
    )*};
}
maps! {
    [] BTreeMap<K, V>;
    [, H] HashMap<K, V, H>;
    [, H] IndexMap<K, V, H>;
}

/// A pair is a table of one entry, and a map takes a list of them.
impl<K: Argument, V: Argument> Argument for (K, V) {
    fn into_data(self, origin: &Origin) -> Data {
        Data::Table(vec![entry(self.0.into_data(origin), self.1.into_data(origin), origin)])
    }
}

/// The arguments of a call by name: `()`, a tuple of [`Argument`]s, or a `Vec` or an array of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of arguments",
    note = "pass `()` for none, `(a,)` for one and `(a, b)` for more"
)]
pub trait ArgumentList {
    #[doc(hidden)]
    fn into_items(self, origin: &Origin) -> Vec<Item>;
}

impl ArgumentList for () {
    fn into_items(self, _: &Origin) -> Vec<Item> {
        Vec::new()
    }
}

impl<T: Argument> ArgumentList for Vec<T> {
    fn into_items(self, origin: &Origin) -> Vec<Item> {
        self.into_iter().map(|argument| item(argument, origin)).collect()
    }
}

impl<T: Argument, const N: usize> ArgumentList for [T; N] {
    fn into_items(self, origin: &Origin) -> Vec<Item> {
        Vec::from(self).into_items(origin)
    }
}

macro_rules! tuples {
    ($(($($name:ident $position:tt),+))*) => {$(
        impl<$($name: Argument),+> ArgumentList for ($($name,)+) {
            fn into_items(self, origin: &Origin) -> Vec<Item> {
                vec![$(item(self.$position, origin)),+]
            }
        }
    )*};
}
tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}
