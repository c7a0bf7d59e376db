//! The entries of a transaction's journal. `undo.rs` explains how they are used.

use std::collections::HashSet;

use enhance_runtime::erased::Boxed;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Route;
use enhance_runtime::state::{Rank, State};

use crate::lazy::{CellSnapshot, EditNotes};

/// A value and its state, outside any node: one that was just built, or one that was replaced.
pub(super) struct Built {
    pub value: Boxed,
    pub state: State,
}

impl Built {
    /// A value that has no state yet.
    pub fn bare(value: Boxed) -> Self {
        Self { value, state: State::default() }
    }

    /// A value that was written as a whole.
    pub fn written(value: Boxed, rank: Rank, origin: &Origin) -> Self {
        Self { value, state: State::written(rank, origin.clone()) }
    }

    /// Puts the value inside an option or a newtype, which shares its state.
    pub fn wrapped(self, wrap: impl FnOnce(Boxed) -> Boxed) -> Self {
        Self { value: wrap(self.value), ..self }
    }
}

/// An element or an entry that was taken out of its collection.
pub(super) struct TakenPart {
    /// Its position in the collection.
    pub position: usize,
    /// The key, for an entry of a map.
    pub key: Option<Boxed>,
    pub content: Built,
}

/// One change, and where it was made.
pub(super) struct JournalEntry {
    pub route: Route,
    pub change: Change,
}

/// A change, with what is needed to undo it.
pub(super) enum Change {
    /// The value was this.
    Replaced(Built),
    /// The property at this position was reset. Its old value is now in this other owner.
    Reset(Built, usize),
    /// The origin and the rank were these.
    OriginSet(Option<Origin>, Rank),
    /// A list had this length.
    ListExtended(usize),
    /// A set lacked these elements.
    SetExtended(HashSet<String>),
    /// A map was empty.
    MapFilled,
    /// A map lacked this key.
    KeyInserted(String),
    /// A collection had these parts too, and this `State::is_replacement`.
    PartsRemoved(Vec<TakenPart>, bool),
    /// An owner lacked its last extension.
    ExtensionAdded,
    /// The entries of a map inside a `Property` had these states, or none.
    EntryStatesSet(Vec<(String, Option<State>)>),
    /// A `Property` was as in this snapshot. Unless it was only added to, it had this state.
    PropertyWritten(CellSnapshot, Option<State>),
    /// These changes were made inside the value of a `Property`, which had these notes.
    PropertyEdited(Vec<JournalEntry>, Box<EditNotes>),
    /// These changes were made inside the value, and their routes start at it.
    Inside(Vec<JournalEntry>),
    /// A container had this many requests.
    RequestQueued(usize),
}
