//! What is known of a value beyond the value itself. It is a tree beside the value, so that the
//! user's struct stays plain.

use foldhash::HashMap;

use crate::extension::{Extension, ExtensionTable};
use crate::origin::Origin;
use crate::problem::Problem;

/// How firmly a property has its value. A convention loses to the ranks above it, and everything
/// loses to an argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// The field holds a placeholder.
    Absent,
    /// The field holds its type's empty value.
    #[default]
    Initial,
    /// The field holds its `#[managed(default = ..)]`.
    Default,
    /// The field holds a `Convention`.
    Convention,
    /// The field was set.
    Set,
    /// The field was set by an argument to a model.
    Argument,
}

/// The state of one value. An option, a newtype or a box shares the state of what it holds.
#[derive(Default)]
pub struct State {
    /// Where the value was written.
    pub origin: Option<Origin>,
    /// How firmly.
    pub rank: Rank,
    /// Whether a write took the place of what was here, so that a collection may lack something
    /// that a default or a rule put in.
    pub is_replacement: bool,
    branch: Option<Box<Branch>>,
}

#[derive(Default)]
struct Branch {
    /// By the position of a property or of a list element.
    children: Vec<State>,
    rare: Option<Box<Rare>>,
}

/// Kept apart, so that a plain struct does not pay for it.
#[derive(Default)]
struct Rare {
    entries: HashMap<String, State>,
    extensions: ExtensionTable,
    refused_default: Vec<Problem>,
}

/// The state of a value of which nothing is known.
pub static UNTOUCHED: State =
    State { origin: None, rank: Rank::Initial, is_replacement: false, branch: None };

impl State {
    /// The state of a value that was just written.
    pub fn written(rank: Rank, origin: &Origin) -> Self {
        Self::at(rank, origin.clone())
    }

    pub(crate) fn at(rank: Rank, origin: Origin) -> Self {
        Self { origin: Some(origin), rank, is_replacement: false, branch: None }
    }

    /// Records a write to a scalar.
    #[inline(always)]
    pub(crate) fn overwrite(&mut self, rank: Rank, origin: Origin) {
        self.origin = Some(origin);
        self.rank = rank;
        if self.branch.is_some() {
            self.forget_branch();
        }
    }

    /// Forgets what was known of the parts.
    #[cold]
    pub(crate) fn forget_branch(&mut self) {
        self.branch = None;
    }

    fn rare(&self) -> Option<&Rare> {
        self.branch.as_ref()?.rare.as_deref()
    }

    fn rare_mut(&mut self) -> &mut Rare {
        self.branch.get_or_insert_default().rare.get_or_insert_default()
    }

    pub(crate) fn children(&self) -> &[State] {
        self.branch.as_ref().map_or(&[], |branch| &branch.children)
    }

    pub(crate) fn entry_states(&self) -> impl Iterator<Item = &State> {
        self.rare().into_iter().flat_map(|rare| rare.entries.values())
    }

    /// Whether the value is neither a placeholder nor what a refused default left.
    pub(crate) fn is_whole(&self) -> bool {
        self.rank != Rank::Absent && self.refused_default().is_empty()
    }

    pub(crate) fn child(&self, position: usize) -> &State {
        self.children().get(position).unwrap_or(&UNTOUCHED)
    }

    pub(crate) fn child_mut(&mut self, position: usize) -> &mut State {
        let children = self.children_mut();
        if children.len() <= position {
            children.resize_with(position + 1, State::default);
        }
        &mut children[position]
    }

    /// Makes room for exactly `count` children.
    pub(crate) fn resize(&mut self, count: usize) {
        let children = self.children_mut();
        if children.capacity() == 0 {
            *children = Vec::with_capacity(count);
        }
        children.resize_with(count, State::default);
    }

    #[inline]
    pub(crate) fn existing_child_mut(&mut self, position: usize) -> Option<&mut State> {
        self.branch.as_mut()?.children.get_mut(position)
    }

    pub(crate) fn children_mut(&mut self) -> &mut Vec<State> {
        &mut self.branch.get_or_insert_default().children
    }

    pub(crate) fn entry(&self, key: &str) -> &State {
        self.rare().and_then(|rare| rare.entries.get(key)).unwrap_or(&UNTOUCHED)
    }

    pub(crate) fn entries_mut(&mut self) -> &mut HashMap<String, State> {
        &mut self.rare_mut().entries
    }

    /// The extra properties and extensions, in the order in which they were added.
    pub fn extensions(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.extension_table().into_iter().flat_map(ExtensionTable::iter)
    }

    pub(crate) fn extension_table(&self) -> Option<&ExtensionTable> {
        self.rare().map(|rare| &rare.extensions)
    }

    pub(crate) fn mixed_in(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.extension_table().into_iter().flat_map(ExtensionTable::mixed_in)
    }

    pub(crate) fn extension(&self, name: &str) -> Option<(&str, &Extension)> {
        self.rare()?.extensions.get(name)
    }

    pub(crate) fn extensions_mut(&mut self) -> &mut ExtensionTable {
        &mut self.rare_mut().extensions
    }

    /// Exchanges the extensions alone, so that they outlive the replacement of their owner.
    pub(crate) fn swap_extensions(&mut self, other: &mut State) {
        if self.rare().is_some() || other.rare().is_some() {
            std::mem::swap(self.extensions_mut(), other.extensions_mut());
        }
    }

    pub(crate) fn refused_default(&self) -> &[Problem] {
        self.rare().map_or(&[], |rare| &rare.refused_default)
    }

    pub(crate) fn refuse_default(&mut self, problems: Vec<Problem>) {
        self.rank = Rank::Absent;
        self.rare_mut().refused_default = problems;
    }

    /// Whether this value or any part of it has an extension or an extra property.
    pub(crate) fn holds_extensions(&self) -> bool {
        let mut parts = self.children().iter().chain(self.entry_states());
        self.extensions().next().is_some()
            || parts.any(|part| part.branch.is_some() && part.holds_extensions())
    }

    /// The highest rank of this value or any part of it.
    pub(crate) fn highest_rank(&self) -> Rank {
        let parts = self.children().iter().chain(self.entry_states());
        parts.map(State::highest_rank).fold(self.rank, Rank::max)
    }

    /// A copy of the ranks, the origins and the extra properties. Only the state of a lazy
    /// property's value is copied, and that holds no other extensions.
    pub(crate) fn duplicate(&self) -> State {
        let mut copy = State { origin: self.origin.clone(), branch: None, ..*self };
        for (name, extension) in self.extensions() {
            if let Some(extra) = extension.duplicate() {
                copy.extensions_mut().push(name.to_owned(), extra);
            }
        }
        if let Some(branch) = &self.branch {
            *copy.children_mut() = branch.children.iter().map(State::duplicate).collect();
        }
        for (key, state) in self.rare().into_iter().flat_map(|rare| &rare.entries) {
            copy.entries_mut().insert(key.clone(), state.duplicate());
        }
        copy
    }
}
