//! What attributes say of a type, a property, a variant or a method.

use crate::problem::ProblemKind;

/// The docs and stability of a type, property, variant or method.
#[derive(Clone, Copy)]
pub struct Notes {
    /// Each `#[doc]` attribute as it was written, joined by line feeds.
    pub docs: &'static str,
    /// The note of `#[deprecated]`, which may be empty.
    pub deprecated: Option<&'static str>,
    /// `#[managed(incubating)]`.
    pub incubating: bool,
}

impl Notes {
    /// No docs, and stable.
    pub const NONE: Self = Self::docs("");

    /// Documented and stable.
    pub const fn docs(docs: &'static str) -> Self {
        Self { docs, deprecated: None, incubating: false }
    }

    /// Whether a use gives no warning.
    #[inline]
    pub fn is_stable(&self) -> bool {
        self.deprecated.is_none() && !self.incubating
    }

    /// The warning that a use of `subject` gives.
    pub fn warning(&self, subject: impl FnOnce() -> String) -> Option<(ProblemKind, String)> {
        match self.deprecated {
            Some("") => Some((ProblemKind::Deprecated, format!("{} is deprecated", subject()))),
            Some(note) => {
                Some((ProblemKind::Deprecated, format!("{} is deprecated: {note}", subject())))
            }
            None if self.incubating => Some((
                ProblemKind::Incubating,
                format!("{} is incubating, and may change", subject()),
            )),
            None => None,
        }
    }

    /// The doc comment as Markdown, without the indent that its lines share.
    pub fn markdown(&self) -> String {
        let indent_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let written = self.docs.lines().filter(|line| !line.trim().is_empty());
        let indent = written.map(indent_of).min().unwrap_or(0);
        let lines: Vec<_> =
            self.docs.lines().map(|line| line.get(indent..).unwrap_or("")).collect();
        lines.join("\n").trim().to_owned()
    }
}

/// The conveniences that a type opted into with `#[enhance(..)]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enhancements {
    /// `set_x(value)`.
    pub setters: bool,
    /// `x(value)`.
    pub set_methods: bool,
    /// `x(|x| { .. })`.
    pub actions: bool,
    /// Coerced values and names.
    pub coerce: bool,
    /// Extra properties and extensions.
    pub extensible: bool,
}

impl Enhancements {
    /// None of them.
    pub const NONE: Self = Self::new([false; 5]);

    /// Takes the flags in the order of the fields.
    #[doc(hidden)]
    pub const fn new([setters, set_methods, actions, coerce, extensible]: [bool; 5]) -> Self {
        Self { setters, set_methods, actions, coerce, extensible }
    }
}
