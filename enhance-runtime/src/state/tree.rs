//! The tree of states. An extension has a state of its own, so the two are defined together.

use std::any::Any;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use foldhash::HashMap;

use super::rank::Rank;
use super::table::NameTable;
use crate::data::ShortString;
use crate::erased::Boxed;
use crate::origin::Origin;
use crate::problem::Problem;
use crate::schema::Schema;
use crate::value::Value;

/// The state of one value. An option, a newtype or a box shares the state of what it holds.
#[derive(Default)]
pub struct State {
    /// Where the value was written.
    pub origin: Option<Origin>,
    /// With what precedence.
    pub rank: Rank,
    is_replacement: bool,
    /// Dropped by `forget_parts`, so that the long code for that is not copied to every caller.
    parts: ManuallyDrop<Option<Box<PartStates>>>,
}

impl Drop for State {
    #[inline]
    fn drop(&mut self) {
        if self.parts.is_some() {
            self.forget_parts();
        }
    }
}

#[derive(Default)]
struct PartStates {
    /// By the position of a property or of a list element.
    children: Vec<State>,
    rare: Option<Box<RareState>>,
}

/// Boxed separately, so that a plain struct does not pay for it.
#[derive(Default)]
struct RareState {
    entries: HashMap<ShortString, State>,
    extensions: NameTable<Extension>,
    rejected_default: Vec<Problem>,
}

/// Something that was added to an extensible value.
pub struct Extension {
    /// How its names are reached.
    pub kind: ExtensionKind,
    /// The value: a [`Value`] for an extra property.
    pub value: Boxed,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: State,
    /// Where it was added.
    pub origin: Origin,
    /// The rule that added it.
    pub actor: Option<Arc<dyn Actor>>,
}

/// The kinds of [`Extension`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExtensionKind {
    /// An extra property, reached as `name` or as `ext.name`.
    Extra,
    /// A property of a dynamic extension.
    Dynamic,
    /// An object under a name.
    Named,
    /// An object whose properties can also be reached on the owner.
    MixedIn,
}

/// A rule, as far as the runtime knows one.
pub trait Actor: Any + Send + Sync {
    /// The id of the plugin that it belongs to.
    fn plugin(&self) -> Option<&str>;
}

/// The state of a value of which nothing is known.
pub static UNTOUCHED: State = State {
    origin: None,
    rank: Rank::Initial,
    is_replacement: false,
    parts: ManuallyDrop::new(None),
};

impl State {
    /// The state of a value that was just written.
    #[inline]
    pub fn written(rank: Rank, origin: Origin) -> Self {
        Self { origin: Some(origin), rank, is_replacement: false, parts: ManuallyDrop::new(None) }
    }

    /// Records a write that left none of the old parts.
    #[inline(always)]
    pub fn overwrite(&mut self, rank: Rank, origin: Origin) {
        self.origin = Some(origin);
        self.rank = rank;
        if self.parts.is_some() {
            self.forget_parts();
        }
    }

    /// Forgets what was known of the parts.
    #[inline(never)]
    pub fn forget_parts(&mut self) {
        *self.parts = None;
    }

    /// Whether a write discarded earlier content, such as the entries of a default map. Only an
    /// export asks, to decide whether it needs `$replace`.
    #[inline]
    pub fn is_replacement(&self) -> bool {
        self.is_replacement
    }

    /// See [`is_replacement`](Self::is_replacement).
    #[inline]
    pub fn set_replacement(&mut self, is_replacement: bool) {
        self.is_replacement = is_replacement;
    }

    /// Whether the value is neither a placeholder nor what a rejected default left behind.
    #[inline]
    pub fn has_value(&self) -> bool {
        self.rank != Rank::Absent && self.rejected_default().is_empty()
    }

    #[inline]
    fn rare(&self) -> Option<&RareState> {
        self.parts.as_ref()?.rare.as_deref()
    }

    #[inline]
    fn rare_mut(&mut self) -> &mut RareState {
        self.parts.get_or_insert_default().rare.get_or_insert_default()
    }

    /// The states of a struct's properties or a list's elements. Untouched ones may be missing.
    #[inline]
    pub fn children(&self) -> &[State] {
        self.parts.as_ref().map_or(&[], |parts| &parts.children)
    }

    /// See [`children`](Self::children).
    #[inline]
    pub fn children_mut(&mut self) -> &mut Vec<State> {
        &mut self.parts.get_or_insert_default().children
    }

    /// The state of the property or the list element at `position`.
    #[inline]
    pub fn child(&self, position: usize) -> &State {
        self.children().get(position).unwrap_or(&UNTOUCHED)
    }

    /// See [`child`](Self::child).
    #[inline]
    pub fn child_mut(&mut self, position: usize) -> &mut State {
        let children = self.children_mut();
        if children.len() <= position {
            children.resize_with(position + 1, State::default);
        }
        &mut children[position]
    }

    /// [`child_mut`](Self::child_mut), unless that would allocate.
    #[inline]
    pub fn existing_child_mut(&mut self, position: usize) -> Option<&mut State> {
        self.parts.as_mut()?.children.get_mut(position)
    }

    /// Makes room for exactly `count` children.
    pub fn resize(&mut self, count: usize) {
        let children = self.children_mut();
        if children.capacity() == 0 {
            *children = Vec::with_capacity(count);
        }
        children.resize_with(count, State::default);
    }

    /// The state of a map's entry.
    pub fn entry(&self, key: &str) -> &State {
        self.rare().and_then(|rare| rare.entries.get(key)).unwrap_or(&UNTOUCHED)
    }

    /// The states of a map's entries, in no order.
    pub fn entry_states(&self) -> impl Iterator<Item = &State> {
        self.rare().into_iter().flat_map(|rare| rare.entries.values())
    }

    /// The states of a map's entries, by key.
    #[inline]
    pub fn entries_mut(&mut self) -> &mut HashMap<ShortString, State> {
        &mut self.rare_mut().entries
    }

    /// The extra properties and extensions, if any were ever added.
    #[inline]
    pub fn extension_table(&self) -> Option<&NameTable<Extension>> {
        self.rare().map(|rare| &rare.extensions)
    }

    /// See [`extension_table`](Self::extension_table).
    pub fn extensions_mut(&mut self) -> &mut NameTable<Extension> {
        &mut self.rare_mut().extensions
    }

    /// The extra properties and extensions, in the order in which they were added.
    pub fn extensions(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.extension_table().into_iter().flat_map(NameTable::iter)
    }

    /// The extensions whose properties also appear on this value.
    pub fn mixed_in(&self) -> impl Iterator<Item = (&str, &Extension)> {
        self.extension_table().into_iter().flat_map(NameTable::mixed_in)
    }

    /// The extension or extra property called exactly `name`.
    pub fn extension(&self, name: &str) -> Option<(&str, &Extension)> {
        self.extension_table()?.get(name)
    }

    /// Adds an extension whose name is free.
    pub fn add_extension(&mut self, name: String, extension: Extension) {
        let is_mixed_in = extension.kind == ExtensionKind::MixedIn;
        self.extensions_mut().push(name, extension, is_mixed_in);
    }

    /// Exchanges only the extensions, so that they survive when their owner is replaced.
    pub fn swap_extensions(&mut self, other: &mut State) {
        if self.rare().is_some() || other.rare().is_some() {
            std::mem::swap(self.extensions_mut(), other.extensions_mut());
        }
    }

    /// Whether this value or any part of it has an extension or an extra property.
    pub fn holds_extensions(&self) -> bool {
        let holds = |part: &State| part.parts.is_some() && part.holds_extensions();
        self.children().iter().any(holds)
            || (self.rare().is_some()
                && (self.extensions().next().is_some() || self.entry_states().any(holds)))
    }

    /// What was wrong with the property's default. It is reported only if nothing replaces it.
    #[inline]
    pub fn rejected_default(&self) -> &[Problem] {
        self.rare().map_or(&[], |rare| &rare.rejected_default)
    }

    /// See [`rejected_default`](Self::rejected_default).
    pub fn reject_default(&mut self, problems: Vec<Problem>) {
        self.rank = Rank::Absent;
        self.rare_mut().rejected_default = problems;
    }

    /// The highest rank of this value or any part of it.
    pub fn highest_rank(&self) -> Rank {
        let parts = self.children().iter().chain(self.entry_states());
        parts.map(State::highest_rank).fold(self.rank, Rank::max)
    }

    /// A copy of the ranks, the origins and the extra properties. Typed extensions cannot be
    /// cloned, but only the value inside a `Property` is copied, and that has none.
    pub fn duplicate(&self) -> State {
        let mut copy =
            State { origin: self.origin.clone(), parts: ManuallyDrop::new(None), ..*self };
        for (name, extension) in self.extensions() {
            let Some(value) = extension.value.downcast_ref::<Value>() else { continue };
            let extra = Extension {
                value: Box::new(value.clone()),
                state: extension.state.duplicate(),
                origin: extension.origin.clone(),
                actor: extension.actor.clone(),
                ..*extension
            };
            copy.add_extension(name.to_owned(), extra);
        }
        if let Some(parts) = &*self.parts {
            *copy.children_mut() = parts.children.iter().map(State::duplicate).collect();
        }
        for (key, state) in self.rare().into_iter().flat_map(|rare| &rare.entries) {
            copy.entries_mut().insert(key.clone(), state.duplicate());
        }
        copy
    }
}
