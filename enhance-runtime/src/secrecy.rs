//! Whether a value is secret, and how it and its keys are shown.
//!
//! A property marked `#[managed(secret)]` makes everything inside it secret, the keys of its maps
//! included. Code that walks a value carries a [`Secrecy`] down, and prints through it. The
//! engine's `secrecy` module answers the harder questions, such as whether a path that does not
//! exist yet could lead to a secret.

use crate::value::Value;
use crate::wording::brief;

/// What is shown in place of a secret.
pub const MASK: &str = "<secret>";

/// Whether a value may be shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Secrecy {
    /// It may.
    #[default]
    Public,
    /// It is a secret, lies inside one, or is made from one.
    Secret,
}

impl Secrecy {
    /// [`Secret`](Self::Secret) if `is_secret`.
    #[inline]
    pub fn when(is_secret: bool) -> Self {
        if is_secret { Self::Secret } else { Self::Public }
    }

    /// Whether this is [`Secret`](Self::Secret).
    #[inline]
    pub fn is_secret(self) -> bool {
        self == Self::Secret
    }

    /// Secret if either is.
    #[inline]
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::when(self.is_secret() || other.is_secret())
    }

    /// A map's key, as a message or a path shows it.
    pub fn show_key(self, key: &str) -> &str {
        if self.is_secret() { MASK } else { key }
    }

    /// A value as a message shows it. Null gives nothing away, so it is never masked.
    pub fn show_value(self, value: &Value) -> String {
        if self.is_secret() && !value.is_null() { MASK.to_owned() } else { brief(value) }
    }

    /// Passes on a detail that could quote the value, such as a converter's reason.
    pub fn show_detail<T>(self, detail: T) -> Option<T> {
        (!self.is_secret()).then_some(detail)
    }

    /// How much an excerpt may show of an entry that sets such a value.
    pub fn disclosure(self) -> Disclosure {
        if self.is_secret() { Disclosure::PathOnly } else { Disclosure::KeyAndValue }
    }
}

/// How much an excerpt may show of the entry that a problem points at, in a file that may hold
/// secrets. Each variant shows less than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disclosure {
    /// The line is known to hold no secret.
    Line,
    /// The entry is known to hold no secret, whatever it looks like.
    Entry,
    /// The entry is known to hold no secret.
    #[default]
    KeyAndValue,
    /// The value may be a secret.
    KeyOnly,
    /// The key may be a secret too, so only the names that the problem itself gives are shown.
    PathOnly,
}

impl Disclosure {
    /// For an entry with a public key, whose value may have secrets somewhere inside it.
    pub fn of_value(may_hold_secrets: bool) -> Self {
        if may_hold_secrets { Self::KeyOnly } else { Self::KeyAndValue }
    }
}
