//! What goes into the conversion of one scalar, and how it can fail.

use std::path::Path;

use crate::problem::ProblemKind;
use crate::scope::Scope;
use crate::value::{Number, NumberRepr, Spelled, Value};

/// A borrowed value on its way to a scalar, so that converting one allocates nothing.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Raw<'a> {
    Bool(bool),
    Integer(i64),
    Float(f64),
    Spelled(&'a Spelled),
    Text(&'a str),
    Path(&'a Path),
    /// Null, a list or a table.
    Other(&'a Value),
}

impl<'a> Raw<'a> {
    /// Borrows `value`.
    #[inline]
    pub fn of(value: &'a Value) -> Self {
        match value {
            Value::Bool(flag) => Self::Bool(*flag),
            Value::Number(number) => match number.repr() {
                NumberRepr::Integer(integer) => Self::Integer(*integer),
                NumberRepr::Float(float) => Self::Float(*float),
                NumberRepr::Spelled(spelled) => Self::Spelled(spelled),
            },
            Value::String(text) => Self::Text(text),
            Value::Path(path) => Self::Path(path),
            other => Self::Other(other),
        }
    }

    /// An owned copy.
    pub fn to_value(self) -> Value {
        match self {
            Self::Bool(flag) => flag.into(),
            Self::Integer(integer) => integer.into(),
            Self::Float(float) => float.into(),
            Self::Spelled(spelled) => Number::spelled(&spelled.decimal, &spelled.spelling).into(),
            Self::Text(text) => text.into(),
            Self::Path(path) => path.into(),
            Self::Other(value) => value.clone(),
        }
    }
}

/// Which kinds of value a conversion accepts, besides the type's own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leniency {
    /// Only the type's own kind.
    Strict,
    /// Text is parsed too, as for variables, arguments and map keys.
    ParseText,
    /// The owner opted into `coerce`: also any scalar to text, and loose variant names.
    Coerce,
}

/// What happens to a path that is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PathHandling {
    /// It is made absolute and clean.
    Resolve,
    /// It is kept as written.
    Verbatim,
}

/// The surroundings of one conversion.
pub struct Conversion<'a> {
    /// Its directory is where relative paths start.
    pub scope: &'a Scope,
    /// Which kinds of value it accepts.
    pub leniency: Leniency,
    /// Whether the value is a string from an environment variable or an argument.
    pub is_untyped: bool,
    /// Whether paths are resolved.
    pub paths: PathHandling,
    /// Set by a conversion that succeeds and should not be relied on. It never holds the value.
    pub warning: Option<(ProblemKind, String)>,
}

impl<'a> Conversion<'a> {
    /// A conversion that has not warned yet.
    #[inline]
    pub fn new(scope: &'a Scope, leniency: Leniency) -> Self {
        Self { scope, leniency, is_untyped: false, paths: PathHandling::Resolve, warning: None }
    }

    /// The same conversion, with another handling of paths.
    #[inline]
    #[must_use]
    pub fn with_paths(self, paths: PathHandling) -> Self {
        Self { paths, ..self }
    }
}

/// Why a value was rejected. The message around it names the property, the value and what is
/// accepted, so a rejection adds only what those do not say.
pub enum Rejection {
    /// The value is of the wrong kind altogether.
    WrongKind,
    /// A lower-case clause that completes "cannot set `x` to 300: ", such as "it is out of range".
    Because(String),
    /// A name that is not known, with the known names that are nearest to it.
    UnknownName(Vec<&'static str>),
    /// A name that matches several, with a clause that lists them.
    Ambiguous(String),
}

impl Rejection {
    /// A rejection with a reason.
    #[cold]
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Because(reason.into())
    }
}
