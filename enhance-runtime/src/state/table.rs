//! The extensions of one owner, indexed so that no lookup reads them all.

use foldhash::HashMap;
use indexmap::IndexMap;

use crate::names::{fold, matches_loosely};

/// Up to this many names, comparing them all is cheap and allocates nothing.
const FEW: usize = 16;

/// Entries by name, in the order in which they were added.
pub struct NameTable<T> {
    by_name: IndexMap<String, T>,
    /// Positions by [folded](fold) name, for loose spellings.
    by_fold: HashMap<String, Vec<usize>>,
    mixed_in: Vec<usize>,
}

impl<T> Default for NameTable<T> {
    fn default() -> Self {
        Self { by_name: IndexMap::new(), by_fold: HashMap::default(), mixed_in: Vec::new() }
    }
}

impl<T> NameTable<T> {
    pub(super) fn push(&mut self, name: String, entry: T, is_mixed_in: bool) {
        let position = self.by_name.len();
        self.by_fold.entry(fold(&name)).or_default().push(position);
        if is_mixed_in {
            self.mixed_in.push(position);
        }
        self.by_name.insert(name, entry);
    }

    /// Removes the entry that was added last.
    pub fn pop(&mut self) {
        let Some((name, _)) = self.by_name.pop() else { return };
        if let Some(positions) = self.by_fold.get_mut(&fold(&name)) {
            positions.pop();
        }
        self.mixed_in.pop_if(|position| *position == self.by_name.len());
    }

    pub(super) fn get(&self, name: &str) -> Option<(&str, &T)> {
        self.at(self.by_name.get_index_of(name)?)
    }

    /// The entry called exactly `name`.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.by_name.get_mut(name)
    }

    fn at(&self, position: usize) -> Option<(&str, &T)> {
        self.by_name.get_index(position).map(|(name, entry)| (name.as_str(), entry))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.by_name.iter().map(|(name, entry)| (name.as_str(), entry))
    }

    pub(super) fn mixed_in(&self) -> impl Iterator<Item = (&str, &T)> {
        self.mixed_in.iter().filter_map(|position| self.at(*position))
    }

    /// The names that `given` is a loose spelling of.
    pub fn spelled_like(&self, given: &str) -> impl Iterator<Item = &str> {
        // One of the two is empty: a small table is scanned, and a large one uses its index.
        let (scanned, indexed) = match self.by_name.len() {
            count @ ..=FEW => (0..count, None),
            _ => (0..0, self.by_fold.get(&fold(given))),
        };
        let positions = scanned.chain(indexed.into_iter().flatten().copied());
        let names = positions.filter_map(|position| Some(self.at(position)?.0));
        names.filter(|name| matches_loosely(given, name))
    }
}
