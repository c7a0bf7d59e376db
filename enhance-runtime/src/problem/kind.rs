//! The kinds of problem.

use std::fmt;

macro_rules! kinds {
    ($($(#[$docs:meta])* $kind:ident = $name:literal,)*) => {
        /// What kind of [`Problem`](super::Problem) this is. It displays as a stable kebab-case
        /// name, under which the manual gives its cause and its fix.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ProblemKind {
            $($(#[$docs])* $kind,)*
        }

        impl ProblemKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// The stable name, such as `unknown-name`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

kinds! {
    /// A value that its property cannot take.
    InvalidValue = "invalid-value",
    /// A name that no property, method, element or plugin has.
    UnknownName = "unknown-name",
    /// A name or a type that matches more than one thing.
    Ambiguous = "ambiguous",
    /// Text that is not a property path or an element name.
    InvalidPath = "invalid-path",
    /// A key, name or element that is given twice.
    Duplicate = "duplicate",
    /// A write to a read-only property.
    ReadOnly = "read-only",
    /// A value that is needed and that nobody set.
    Missing = "missing",
    /// A final value that a validator rejected.
    Validation = "validation",
    /// A use of something deprecated or retired.
    Deprecated = "deprecated",
    /// A use of something that may still change.
    Incubating = "incubating",
    /// A write to a locked property or a closed element.
    Locked = "locked",
    /// Something that needs itself.
    Cycle = "cycle",
    /// An element or extension that is not of the type asked for.
    WrongType = "wrong-type",
    /// A rule whose subject or input does not exist.
    Unbound = "unbound",
    /// A rule, method, provider or script that failed or panicked.
    Failed = "failed",
    /// A file that cannot be read, decoded or written.
    Io = "io",
    /// Text that its format's grammar rejects.
    Syntax = "syntax",
    /// Input that is larger, deeper or costlier than the host allows.
    Limit = "limit",
    /// Something that a type, a format or this build cannot do.
    Unsupported = "unsupported",
    /// A cache that could not be used.
    Cache = "cache",
    /// A property that two unrelated plugins set to different values.
    Conflict = "conflict",
}

impl fmt::Display for ProblemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
