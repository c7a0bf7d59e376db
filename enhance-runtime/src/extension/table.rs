//! The extensions of one owner, indexed so that no lookup reads them all.

use foldhash::HashMap;
use indexmap::IndexMap;

use super::{Extension, ExtensionKind};
use crate::names::{fold, matches_loosely};

/// Up to this many names, comparing them all is cheap and allocates nothing.
const FEW: usize = 16;

/// Extensions by name, in the order in which they were added.
#[derive(Default)]
pub(crate) struct ExtensionTable {
    by_name: IndexMap<String, Extension>,
    /// Positions, by what all the spellings of a name have in common.
    by_fold: HashMap<String, Vec<usize>>,
    mixed_in: Vec<usize>,
}

impl ExtensionTable {
    /// Adds an extension whose name is free.
    pub fn push(&mut self, name: String, extension: Extension) {
        let position = self.by_name.len();
        self.by_fold.entry(fold(&name)).or_default().push(position);
        self.mixed_in.extend((extension.kind == ExtensionKind::MixedIn).then_some(position));
        self.by_name.insert(name, extension);
    }

    /// Takes back the last [`push`](Self::push).
    pub fn pop(&mut self) {
        let Some((name, _)) = self.by_name.pop() else { return };
        self.by_fold.get_mut(&fold(&name)).and_then(Vec::pop);
        self.mixed_in.pop_if(|position| *position == self.by_name.len());
    }

    pub fn get(&self, name: &str) -> Option<(&str, &Extension)> {
        self.at(self.by_name.get_index_of(name)?)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Extension> {
        self.by_name.get_mut(name)
    }

    fn at(&self, position: usize) -> Option<(&str, &Extension)> {
        self.by_name.get_index(position).map(|(name, extension)| (name.as_str(), extension))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.by_name.iter().map(|(name, extension)| (name.as_str(), extension))
    }

    pub fn mixed_in(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.mixed_in.iter().filter_map(|position| self.at(*position))
    }

    /// The names that `given` is a loose spelling of.
    pub fn spelled_like(&self, given: &str) -> impl Iterator<Item = &str> {
        let (all, alike) = match self.by_name.len() {
            count @ ..=FEW => (0..count, None),
            _ => (0..0, self.by_fold.get(&fold(given))),
        };
        let positions = all.chain(alike.into_iter().flatten().copied());
        positions.filter_map(|at| Some(self.at(at)?.0)).filter(|name| matches_loosely(given, name))
    }
}
