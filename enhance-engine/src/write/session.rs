//! What the writes to one node share.

use std::sync::Arc;

use enhance_runtime::problem::{Error, Problem, Result};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Actor, Rank};

use super::journal::JournalEntry;
use super::statements::Statements;
use crate::history::{Record, RecordedPath};
use crate::model_id::ModelId;

/// The scope of a node, and what its writes have reported so far.
pub struct Session {
    /// Where relative paths lead.
    pub scope: Scope,
    /// Errors that have not been returned yet.
    pub problems: Vec<Problem>,
    /// Every warning so far.
    pub warnings: Vec<Problem>,
    /// Every write so far. Only a model keeps these.
    pub history: Option<Vec<Record<RecordedPath>>>,
    /// The model that the value is an element of.
    pub model: Option<ModelId>,
    /// The rule that is writing.
    pub actor: Option<Arc<dyn Actor>>,
    /// The rank that a plain write gets. A model raises it while it applies arguments.
    pub rank: Rank,
    /// Secret while a statement writes a secret that it holds as a Rust value, which has no origin
    /// to say so.
    pub secrecy: Secrecy,
    /// The size of what writes have copied or scanned again. A script is charged for it.
    pub reworked_bytes: usize,
    /// Whether an argument has written anything. Until then, no write has to look for one.
    pub(super) has_arguments: bool,
    /// Whether a write has entered a flattened `Option` of a `like_serde` type.
    pub(super) has_optional_groups: bool,
    pub(super) path_was_not_found: bool,
    /// How to undo the transaction in progress, if there is one.
    pub(super) journal: Option<Vec<JournalEntry>>,
    /// What a script or a `model!` has written, if an enum's tag could discard it.
    pub(super) statements: Option<Box<Statements>>,
    /// How many defaults are being written, one inside another.
    pub(super) nested_defaults: u32,
    /// Whether those defaults turned out to contain themselves.
    pub(super) defaults_recurse: bool,
}

impl Session {
    /// A session in which nothing has happened.
    #[inline]
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            problems: Vec::new(),
            warnings: Vec::new(),
            history: None,
            model: None,
            actor: None,
            rank: Rank::Set,
            secrecy: Secrecy::Public,
            reworked_bytes: 0,
            has_arguments: false,
            has_optional_groups: false,
            path_was_not_found: false,
            journal: None,
            statements: None,
            nested_defaults: 0,
            defaults_recurse: false,
        }
    }

    /// Whether the last operation named something that does not exist, as opposed to giving a bad
    /// value. `try_set` and `try_call` return `None` for that.
    pub fn path_was_not_found(&self) -> bool {
        self.path_was_not_found
    }

    /// Fails with the problems so far, and forgets them.
    pub fn take_problems(&mut self) -> Result<()> {
        Error::check(std::mem::take(&mut self.problems))
    }
}
