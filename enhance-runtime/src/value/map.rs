//! The methods of [`Map`].

use std::fmt;
use std::ops::{Deref, DerefMut};

use indexmap::IndexMap;

use super::tree::{Map, MapContent, Value};

impl Map {
    /// An empty table.
    pub fn new() -> Self {
        Self::default()
    }

    /// Inserts a null that TOML can write as `key = {}`.
    #[doc(hidden)]
    pub fn insert_cleared_scalar(&mut self, key: String) {
        let cleared = &mut self.0.cleared_scalars;
        if let Err(position) = cleared.binary_search(&key) {
            cleared.insert(position, key.clone());
        }
        self.insert(key, Value::Null);
    }

    /// Moves the entries of `other` to the end.
    #[doc(hidden)]
    pub fn append_table(&mut self, other: Map) {
        let MapContent { entries, cleared_scalars } = *other.0;
        self.extend(entries);
        cleared_scalars.into_iter().for_each(|key| self.insert_cleared_scalar(key));
    }

    /// Whether the null under `key` was exported from an optional scalar, so that `key = {}`
    /// loads back as the same thing.
    #[doc(hidden)]
    pub fn is_cleared_scalar(&self, key: &str) -> bool {
        self.0.cleared_scalars.binary_search_by(|known| known.as_str().cmp(key)).is_ok()
    }
}

impl Deref for Map {
    type Target = IndexMap<String, Value>;

    fn deref(&self) -> &Self::Target {
        &self.0.entries
    }
}

impl DerefMut for Map {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0.entries
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.entries.fmt(f)
    }
}

impl<K: Into<String>, V: Into<Value>> FromIterator<(K, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries.into_iter().map(|(key, value)| (key.into(), value.into())));
        map
    }
}

impl IntoIterator for Map {
    type Item = (String, Value);
    type IntoIter = indexmap::map::IntoIter<String, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.entries.into_iter()
    }
}

impl<'a> IntoIterator for &'a Map {
    type Item = (&'a String, &'a Value);
    type IntoIter = indexmap::map::Iter<'a, String, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
