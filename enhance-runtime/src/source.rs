//! What differs between the ways of writing: Rust, scripts, files, the environment and arguments.

use std::sync::Arc;

use foldhash::HashMap;

use crate::path::Segment;
use crate::scope::Scope;

/// How the data of one source is read.
#[derive(Clone, Default)]
pub struct SourceOptions {
    /// Where relative paths start, if not in the node's own scope. See [`Scope::rebased`].
    pub scope: Option<Scope>,
    /// Where the data comes from.
    pub kind: SourceKind,
    /// Whether a key that nothing claims is only a warning.
    pub warns_on_unknown_keys: bool,
    /// Whether a value that is rejected is skipped with a warning.
    pub warns_on_invalid_values: bool,
    /// How many levels the name of an environment variable may have below its first.
    pub max_depth: Option<usize>,
    /// For an argument: all the arguments of its source, and its own position among them.
    pub arguments: Option<(Arc<Assignments>, usize)>,
}

/// An argument's path, and its value if it has the form `path=value`.
pub type PathAssignment = (Vec<Segment>, Option<String>);

/// The arguments of one source.
pub struct Assignments {
    /// In the order in which they were given.
    pub in_order: Vec<PathAssignment>,
    /// The positions of those with a value, by their path and by their path without its last key.
    pub near_path: HashMap<Vec<Segment>, Vec<usize>>,
}

/// Where data comes from. For all but `Code`, tables merge key by key, and a list is added to a
/// property marked `append`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SourceKind {
    /// Rust or a script, where setting a collection replaces it.
    #[default]
    Code,
    /// JSON, YAML or a `Value`.
    Document,
    /// TOML, which has no null: an empty table clears an optional scalar.
    Toml,
    /// An environment variable or an argument, whose string is parsed by the property's type. An
    /// empty string clears an `Option`. A list is comma-separated, with `\,` for a literal comma.
    EnvOrArgument,
}

impl SourceOptions {
    /// For Rust code and scripts.
    pub const CODE: Self = Self {
        scope: None,
        kind: SourceKind::Code,
        warns_on_unknown_keys: false,
        warns_on_invalid_values: false,
        max_depth: None,
        arguments: None,
    };

    /// The same options for another kind of source.
    #[must_use]
    pub fn with_kind(&self, kind: SourceKind) -> Self {
        Self { kind, ..self.clone() }
    }
}
