//! Where a value was written.

mod text;

use std::fmt;
use std::ops::Range;
use std::panic::Location;
use std::path::Path;
use std::sync::Arc;

pub use text::{SourceText, ceil_char_boundary, floor_char_boundary};

use crate::secrecy::Secrecy;

/// Where a value was written: a place in a file, a script or Rust code, an environment variable,
/// or an argument. A place displays as `dist.toml:4:1`.
#[derive(Clone)]
pub struct Origin(Place);

/// The kinds of [`Origin`].
#[derive(Clone)]
pub enum Place {
    /// A call in Rust code.
    Code(&'static Location<'static>),
    /// An entry of a file or a script. `start..key_end` is its key, and is empty where it has none.
    #[allow(missing_docs)]
    Text { text: Arc<SourceText>, start: u32, key_end: u32, end: u32, style: Style },
    /// Something with a name and no text to show.
    Named(Arc<Named>),
    /// A write of what was read elsewhere. [`Origin::place`] looks through this.
    Derived(Arc<(Place, Arc<Derivation>)>),
}

/// What a written value was made from. Its origin carries this wherever the value goes.
#[derive(Clone, Default)]
pub struct Derivation {
    /// Secret if any input is.
    pub secrecy: Secrecy,
    /// The paths that were read.
    pub inputs: Vec<String>,
    /// The elements that produce those inputs.
    pub producers: Vec<String>,
    /// Those of the producers, and of the references in the value, that are in another model.
    pub foreign: Vec<String>,
    /// What the one input is, if the value is an exact copy of it.
    pub referent: Option<Referent>,
}

/// An input that means more than its value when it is written to a `ModelRef`.
#[derive(Clone)]
pub enum Referent {
    /// An element, which stands for its path.
    Element,
    /// A container, which stands for the elements at these paths.
    Container(Vec<String>),
    /// A `Property`, which stands for its producers.
    Produced,
    /// The path of a closed value, with the number of its model. A lone node has none.
    InModel(Option<u32>),
}

/// What a parser saw of an entry that its value does not show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    /// How the value was written.
    pub written: Written,
    /// 0 for a table's own entry. Of those that YAML's `<<` brings in, a lower number wins.
    pub merge_order: u8,
}

/// How a value was written, where that matters to the property that receives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Written {
    /// The value says it all.
    #[default]
    Plainly,
    /// A YAML key with nothing after it.
    Blank,
    /// A top-level YAML `x-` entry that defines an anchor.
    AnchorHolder,
    /// An integer such as `0644`, which YAML 1.1 reads as octal.
    LikeOctal,
    /// A string in which a backslash gave an invisible character.
    Escaped,
    /// A line of a `.env` file, whose key is the name of a variable.
    Variable,
    /// Both `Variable` and `Escaped`.
    EscapedVariable,
    /// A key to remove, whose entry may be missing because its `${..}` was not expanded.
    UnexpandedKey,
    /// A word such as `True`, by its position in the engine's list of them.
    Word(u8),
}

/// An origin that has no text to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Named {
    /// An environment variable's name.
    Variable(String),
    /// An argument up to its `=`. The value is left out, since it may be a secret.
    Argument(String),
    /// A place whose text is not at hand, such as one restored from a cache. Line 0 means the
    /// whole file.
    #[allow(missing_docs)]
    Place { file: String, line: u32, column: u32 },
}

impl Origin {
    /// The place of the caller, for functions marked `#[track_caller]` that write on its behalf.
    #[track_caller]
    #[inline]
    pub const fn caller() -> Self {
        Self(Place::Code(Location::caller()))
    }

    #[doc(hidden)]
    #[inline]
    pub const fn code(location: &'static Location<'static>) -> Self {
        Self(Place::Code(location))
    }

    /// The bytes `span` of `text`, of which those before `key_end` are the entry's key.
    #[doc(hidden)]
    pub fn in_text(text: &Arc<SourceText>, span: Range<usize>, key_end: usize) -> Self {
        let offset = |at: usize| u32::try_from(at).unwrap_or(u32::MAX);
        Self(Place::Text {
            text: Arc::clone(text),
            start: offset(span.start),
            key_end: offset(key_end),
            end: offset(span.end),
            style: Style::default(),
        })
    }

    #[doc(hidden)]
    #[inline]
    pub fn style(&self) -> Style {
        if let Place::Text { style, .. } = *self.place() { style } else { Style::default() }
    }

    #[doc(hidden)]
    #[inline]
    pub fn style_mut(&mut self) -> Option<&mut Style> {
        if let Place::Text { style, .. } = &mut self.0 { Some(style) } else { None }
    }

    #[doc(hidden)]
    pub fn named(named: Named) -> Self {
        Self(Place::Named(Arc::new(named)))
    }

    #[doc(hidden)]
    pub fn place(&self) -> &Place {
        if let Place::Derived(derived) = &self.0 { &derived.0 } else { &self.0 }
    }

    /// The same place, for a value that was made from `derivation`, or from nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn derived(&self, derivation: Option<Arc<Derivation>>) -> Self {
        let place = self.place().clone();
        Self(match derivation {
            Some(derivation) => Place::Derived(Arc::new((place, derivation))),
            None => place,
        })
    }

    #[doc(hidden)]
    #[inline]
    pub fn derivation(&self) -> Option<&Arc<Derivation>> {
        if let Place::Derived(derived) = &self.0 { Some(&derived.1) } else { None }
    }

    /// Whether the value was made from a secret.
    #[doc(hidden)]
    #[inline]
    pub fn secrecy(&self) -> Secrecy {
        self.derivation().map_or(Secrecy::Public, |derivation| derivation.secrecy)
    }

    /// The file, script or Rust source file, as it was named.
    pub fn file(&self) -> Option<&Path> {
        match self.place() {
            Place::Code(location) => Some(Path::new(location.file())),
            Place::Text { text, .. } => Some(Path::new(text.name())),
            Place::Named(named) => match &**named {
                Named::Place { file, .. } => Some(Path::new(file)),
                _ => None,
            },
            Place::Derived(_) => None,
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.position().map(|(line, _)| line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.position().map(|(_, column)| column)
    }

    /// The environment variable, if the value came from one.
    pub fn variable(&self) -> Option<&str> {
        match self.place() {
            Place::Text { text, start, key_end, style, .. }
                if matches!(style.written, Written::Variable | Written::EscapedVariable) =>
            {
                text.text().get(*start as usize..*key_end as usize)
            }
            Place::Named(named) => match &**named {
                Named::Variable(name) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    fn position(&self) -> Option<(u32, u32)> {
        match self.place() {
            Place::Code(location) => Some((location.line(), location.column())),
            Place::Text { text, start, .. } => Some(text.position(*start as usize)),
            Place::Named(named) => match **named {
                Named::Place { line: line @ 1.., column, .. } => Some((line, column)),
                _ => None,
            },
            Place::Derived(_) => None,
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Place::Named(named) = self.place() {
            match &**named {
                Named::Variable(name) => return write!(f, "environment variable {name}"),
                Named::Argument(path) => return write!(f, "argument {path}"),
                Named::Place { .. } => {}
            }
        }
        write!(f, "{}", self.file().unwrap_or(Path::new("")).display())?;
        self.position().map_or(Ok(()), |(line, column)| write!(f, ":{line}:{column}"))
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        match (self.place(), other.place()) {
            (Place::Named(a), Place::Named(b)) => a == b,
            _ => self.file() == other.file() && self.position() == other.position(),
        }
    }
}

impl Eq for Origin {}
