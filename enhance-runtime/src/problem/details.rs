//! One mistake or warning.

use std::fmt;
use std::sync::Arc;

use super::kind::ProblemKind;
use crate::origin::Origin;
use crate::secrecy::Disclosure;
use crate::wording::{self, did_you_mean};

/// One mistake or warning.
///
/// ```
/// use enhance::{Problem, ProblemKind};
///
/// let problem = Problem::new(ProblemKind::Io, "cannot read `src`")
///     .with_path("archive.sources")
///     .with_help("create the directory, or take it off the list");
/// assert_eq!(problem.to_string().lines().next(), Some("cannot read `src`"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Problem(Arc<ProblemDetails>);

#[derive(Clone, PartialEq, Eq)]
struct ProblemDetails {
    kind: ProblemKind,
    path: String,
    origin: Option<Origin>,
    message: String,
    notes: Vec<String>,
    help: Option<String>,
    // Code that needs to know more than the kind reads these, and never the text above.
    disclosure: Disclosure,
    names: Vec<String>,
    suggestions: Vec<String>,
    omitted: usize,
}

impl Problem {
    /// A problem with no place yet. The message starts in lower case and has no full stop.
    pub fn new(kind: ProblemKind, message: impl Into<String>) -> Self {
        Self(Arc::new(ProblemDetails {
            kind,
            path: String::new(),
            origin: None,
            message: message.into(),
            notes: Vec::new(),
            help: None,
            disclosure: Disclosure::KeyAndValue,
            names: Vec::new(),
            suggestions: Vec::new(),
            omitted: 0,
        }))
    }

    fn details(&mut self) -> &mut ProblemDetails {
        Arc::make_mut(&mut self.0)
    }

    /// Says which property or element the problem concerns.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<String>) -> Self {
        self.details().path = path.into();
        self
    }

    /// Says where the mistake was written.
    #[must_use]
    pub fn with_origin(mut self, origin: impl Into<Option<Origin>>) -> Self {
        self.details().origin = origin.into();
        self
    }

    /// Adds a line of background.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.details().notes.push(note.into());
        self
    }

    /// Says how to fix it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.details().help = Some(help.into());
        self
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

    /// How to fix it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

/// For the library's own problems.
#[doc(hidden)]
impl Problem {
    /// Takes the place of `count` problems that are left out.
    pub fn omission(count: usize) -> Self {
        let mut omission = Self::new(ProblemKind::Limit, format!("and {count} more"));
        omission.details().omitted = count;
        omission
    }

    /// How many problems this one takes the place of, or 0 if it is an ordinary one.
    pub fn omitted(&self) -> usize {
        self.0.omitted
    }

    #[must_use]
    pub fn with_notes(mut self, notes: impl IntoIterator<Item: Into<String>>) -> Self {
        self.details().notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Replaces the help, if there is a new one.
    #[must_use]
    pub fn with_optional_help(self, help: Option<impl Into<String>>) -> Self {
        match help {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    /// Replaces the message, and keeps everything else.
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.details().message = message.into();
        self
    }

    /// Records a name that the message quotes, such as the key that is not known.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.details().names.push(name.into());
        self
    }

    /// Helps with "did you mean `a`?", unless there are no `suggestions`.
    #[must_use]
    pub fn with_suggestions(mut self, suggestions: &[impl fmt::Display]) -> Self {
        self.details().suggestions = suggestions.iter().map(ToString::to_string).collect();
        self.with_optional_help(did_you_mean(suggestions))
    }

    /// For a `name` that is none of `known`: suggests the nearest, or else lists the `plural`.
    #[must_use]
    pub fn with_unknown_name<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        plural: &str,
    ) -> Self {
        let (help, near) = wording::unknown_name_help(name, known, plural);
        self.with_name(name).with_suggestions(&near).with_help(help)
    }

    /// Says that the mistake is in the key, so nothing is known of the value, which may be a secret.
    #[must_use]
    pub fn about_key(self) -> Self {
        self.disclosing(Disclosure::KeyOnly)
    }

    /// Lets an excerpt show no more than `most`. It never lifts an earlier restriction.
    #[must_use]
    pub fn disclosing(mut self, most: Disclosure) -> Self {
        if most > Disclosure::KeyAndValue {
            self.details().disclosure = self.0.disclosure.max(most);
        }
        self
    }

    /// Lets an excerpt show at least `least`, unless the problem is about a known secret.
    #[must_use]
    pub fn revealing(mut self, least: Disclosure) -> Self {
        if self.0.disclosure != Disclosure::PathOnly {
            self.details().disclosure = self.0.disclosure.min(least);
        }
        self
    }

    /// Passes every text through `rewrite`, as masking secrets does.
    #[must_use]
    pub fn rewritten(mut self, rewrite: impl Fn(&str) -> String) -> Self {
        let ProblemDetails { path, message, notes, help, names, suggestions, .. } = self.details();
        for text in [path, message].into_iter().chain(notes).chain(help).chain(names) {
            *text = rewrite(text);
        }
        for suggestion in suggestions {
            *suggestion = rewrite(suggestion);
        }
        self
    }

    pub fn disclosure(&self) -> Disclosure {
        self.0.disclosure
    }

    /// What [`with_name`](Self::with_name) recorded.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// What the help suggests in place of a misspelt name.
    pub fn suggestions(&self) -> &[String] {
        &self.0.suggestions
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
        if let Some(help) = self.help() {
            write!(f, "\n  help: {}", shown(help))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Problem {}
