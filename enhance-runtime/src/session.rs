//! What the writes to one node share.

use std::any::Any;
use std::sync::Arc;

use crate::origin::Origin;
use crate::problem::{Error, Problem, Result};
use crate::scope::Scope;
use crate::state::Rank;
use crate::value::Value;
use crate::write::Undo;

/// The scope of a node, and what its writes have reported so far.
pub struct Session {
    /// Where relative paths lead.
    pub scope: Scope,
    /// Mistakes that nobody has been told of yet.
    pub problems: Vec<Problem>,
    /// Every warning so far.
    pub warnings: Vec<Problem>,
    /// Every write so far, where a model wants them.
    pub history: Option<Vec<Record<KeptPath>>>,
    /// Who is writing.
    pub actor: Option<Arc<dyn Actor>>,
    /// The rank that a plain write gets.
    pub rank: Rank,
    /// Whether a command-line argument has written, so that later writes must give way to it.
    pub(crate) has_arguments: bool,
    /// Whether a path led nowhere, which `try_set` and `try_call` take for "not mine".
    pub(crate) has_missed: bool,
    /// How to take back the writes of the operation in progress.
    pub(crate) journal: Option<Vec<Undo>>,
    /// How many defaults are being written, one inside another.
    pub(crate) nested_defaults: u32,
    /// Whether those defaults turned out to contain themselves.
    pub(crate) is_building_for_ever: bool,
}

/// A rule, as far as the runtime knows one.
pub trait Actor: Any + Send + Sync {
    /// The id of the plugin that it belongs to.
    fn plugin(&self) -> Option<&str>;
}

/// One write to one property.
#[derive(Clone)]
pub struct Record<Path = String> {
    /// The property's whole path.
    pub path: Path,
    /// What was written or added, with secrets masked. `None` for a live link.
    pub value: Option<Value>,
    /// How it was written.
    pub kind: WriteKind,
    /// Whether it took effect.
    pub outcome: Outcome,
    /// Where it was written.
    pub origin: Option<Origin>,
    /// The rule that wrote it.
    pub actor: Option<Arc<dyn Actor>>,
}

impl<Path> Record<Path> {
    /// The same write, with its path in another form.
    pub fn map_path<Other>(self, convert: impl FnOnce(Path) -> Other) -> Record<Other> {
        let Self { path, value, kind, outcome, origin, actor } = self;
        Record { path: convert(path), value, kind, outcome, origin, actor }
    }
}

/// The path of a write, as an element keeps it.
#[derive(Clone)]
pub enum KeptPath {
    /// One of the element's own properties. Most writes are to these, and allocate no path.
    Own(&'static str),
    /// A whole printed path.
    Printed(String),
}

/// How a property was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum WriteKind {
    Default,
    Convention,
    Set,
    Add,
    Reset,
}

/// Whether a write took effect when it was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It did.
    Applied,
    /// It was a convention, and the property had been set.
    AlreadySet,
    /// A command-line argument had set the property.
    HeldByArgument,
}

impl Session {
    /// A session in which nothing has happened.
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            problems: Vec::new(),
            warnings: Vec::new(),
            history: None,
            actor: None,
            rank: Rank::Set,
            has_arguments: false,
            has_missed: false,
            journal: None,
            nested_defaults: 0,
            is_building_for_ever: false,
        }
    }

    /// Fails with the problems so far, and forgets them.
    pub fn take_problems(&mut self) -> Result<()> {
        Error::check(std::mem::take(&mut self.problems))
    }
}
