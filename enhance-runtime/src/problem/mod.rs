//! What went wrong, where, and how to mend it.

mod error;
mod kind;
pub mod wording;

use std::fmt;

pub use error::{Error, Result};
pub use kind::ProblemKind;

use crate::origin::Origin;

/// One mistake or warning.
///
/// ```
/// use enhance::{Problem, ProblemKind};
///
/// let problem = Problem::new(ProblemKind::Io, "cannot read `src`")
///     .with_path("archive.sources")
///     .with_help("create the folder, or take it off the list");
/// assert_eq!(problem.to_string().lines().next(), Some("cannot read `src`"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Problem(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ProblemKind,
    path: String,
    origin: Option<Origin>,
    message: String,
    notes: Vec<String>,
    help: Option<String>,
    conceals_value: bool,
}

impl Problem {
    /// A problem with no place yet. The message starts in lower case and has no full stop.
    pub fn new(kind: ProblemKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            path: String::new(),
            origin: None,
            message: message.into(),
            notes: Vec::new(),
            help: None,
            conceals_value: false,
        }))
    }

    /// Says which property or element the problem concerns.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<String>) -> Self {
        self.0.path = path.into();
        self
    }

    /// Says where the mistake was written.
    #[must_use]
    pub fn with_origin(mut self, origin: impl Into<Option<Origin>>) -> Self {
        self.0.origin = origin.into();
        self
    }

    /// Adds a line of background.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Says how to mend it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Keeps the value at the origin out of excerpts, because it may be a secret.
    #[doc(hidden)]
    #[must_use]
    pub fn concealing_value(mut self, conceals: bool) -> Self {
        self.0.conceals_value = conceals;
        self
    }

    #[doc(hidden)]
    pub fn conceals_value(&self) -> bool {
        self.0.conceals_value
    }

    /// The kind of problem.
    pub fn kind(&self) -> ProblemKind {
        self.0.kind
    }

    /// The path of the property or element, or `""` where the problem concerns the whole.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// Where the mistake was written.
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Background, a line each.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Indented, a line break in a user's text cannot pass for the next problem, note or help.
        let shown = |text: &str| wording::printable(text).replace('\n', "\n    ");
        if let Some(origin) = self.origin() {
            write!(f, "{}: ", shown(&origin.to_string()))?;
        }
        write!(f, "{}", shown(self.message()))?;
        for note in self.notes() {
            write!(f, "\n  {}", shown(note))?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "\n  help: {}", shown(help)))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Problem {}
