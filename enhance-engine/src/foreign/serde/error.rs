//! What a serde type reports, in the words of our other messages.

use std::fmt::{self, Display};

use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::wording::listing;
use serde_core::de::{Expected, Unexpected};
use serde_core::{de, ser};

pub(super) type BridgeResult<T> = Result<T, BridgeError>;

/// A reason, and the part of the value that it is about.
#[derive(Debug, PartialEq)]
pub(super) struct BridgeError {
    reason: String,
    path: Vec<Segment>,
}

impl BridgeError {
    pub fn new(reason: impl Display) -> Self {
        Self { reason: reason.to_string(), path: Vec::new() }
    }

    /// The same error, as seen from the list or the table that has the part at `segment`.
    pub fn under(mut self, segment: Segment) -> Self {
        self.path.insert(0, segment);
        self
    }
}

impl Display for BridgeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "at `{}`, ", print_path(&self.path))?;
        }
        f.write_str(&self.reason)
    }
}

impl std::error::Error for BridgeError {}

impl ser::Error for BridgeError {
    fn custom<T: Display>(reason: T) -> Self {
        Self::new(reason)
    }
}

/// serde's own wording quotes the value, which may be a secret inside a table.
impl de::Error for BridgeError {
    fn custom<T: Display>(reason: T) -> Self {
        Self::new(reason)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Bool(_) => "a boolean",
            Unexpected::Unsigned(_) | Unexpected::Signed(_) => "an integer",
            Unexpected::Float(_) => "a float",
            Unexpected::Char(_) | Unexpected::Str(_) | Unexpected::UnitVariant => "a string",
            Unexpected::Unit => "null",
            Unexpected::Seq => "a list",
            Unexpected::Map => "a table",
            _ => "another kind of value",
        };
        Self::new(format_args!("expected {expected}, but found {found}"))
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(format_args!("expected {expected}"))
    }

    fn unknown_variant(_: &str, names: &'static [&'static str]) -> Self {
        Self::new(format_args!("expected one of {}", listing(names, "or")))
    }
}
