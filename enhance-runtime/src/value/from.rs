//! Conversions and comparisons between [`Value`] and plain Rust values.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Map, Number, Value};

macro_rules! from_plain {
    ($variant:ident: $($plain:ty),*) => {$(
        impl From<$plain> for Value {
            #[inline]
            fn from(plain: $plain) -> Self {
                Self::$variant(plain.into())
            }
        }

        impl PartialEq<$plain> for Value {
            fn eq(&self, plain: &$plain) -> bool {
                <Self as PartialEq>::eq(self, &Self::from(<$plain as Clone>::clone(plain)))
            }
        }
    )*};
}
from_plain!(Bool: bool);
from_plain!(Number: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, Number);
from_plain!(String: &str, String, &String, char);
from_plain!(Path: &Path, PathBuf, &PathBuf);
from_plain!(Map: Map);

impl PartialEq<str> for Value {
    fn eq(&self, text: &str) -> bool {
        self.as_str() == Some(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(optional: Option<T>) -> Self {
        optional.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<K: Into<String>, V: Into<Value>> From<BTreeMap<K, V>> for Value {
    fn from(entries: BTreeMap<K, V>) -> Self {
        Self::Map(entries.into_iter().collect())
    }
}

impl<K: Into<String>, V: Into<Value>, S> From<IndexMap<K, V, S>> for Value {
    fn from(entries: IndexMap<K, V, S>) -> Self {
        Self::Map(entries.into_iter().collect())
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}
