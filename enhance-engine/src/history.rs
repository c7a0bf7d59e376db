//! The record of each write, which a model keeps for `explain`.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroU32;
use std::sync::{Arc, LazyLock};

use enhance_runtime::origin::Origin;
use enhance_runtime::route::Trail;
use enhance_runtime::state::Actor;
use enhance_runtime::value::Value;

use crate::long_paths::{SharedTrail, is_long};

/// One write to one property.
#[derive(Clone)]
pub struct Record<Path = String> {
    /// The property's whole path.
    pub path: Path,
    /// What was written or added, with secrets masked. `None` for a live link.
    pub value: Option<Value>,
    /// Tells apart the values that are the same once their secrets are masked.
    pub digest: Option<SecretDigest>,
    /// How it was written.
    pub kind: WriteKind,
    /// Whether it took effect.
    pub outcome: WriteOutcome,
    /// Where it was written.
    pub origin: Option<Origin>,
    /// The rule that wrote it.
    pub actor: Option<Arc<dyn Actor>>,
}

impl<Path> Record<Path> {
    /// The same write, with its path in another form.
    pub fn map_path<Other>(self, convert: impl FnOnce(Path) -> Other) -> Record<Other> {
        let Self { path, value, digest, kind, outcome, origin, actor } = self;
        Record { path: convert(path), value, digest, kind, outcome, origin, actor }
    }
}

/// A hash of a value that holds a secret. Its key is random and stays in this process.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SecretDigest(NonZeroU32);

impl SecretDigest {
    pub(crate) fn of(value: &Value) -> Self {
        static KEY: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        // 32 bits fit in the padding of a record.
        let hash = KEY.hash_one(value.quoted().to_string()) as u32;
        Self(NonZeroU32::MIN.saturating_add(hash))
    }
}

/// The path of a write, as an element keeps it.
#[derive(Clone)]
pub enum RecordedPath {
    /// One of the element's own properties. Most writes are to these, and allocate no path.
    Own(&'static str),
    /// A whole printed path.
    Printed(String),
    /// A long path.
    Shared(SharedTrail),
}

impl RecordedPath {
    /// The path of `trail`, for the write that follows those in `history`.
    #[inline]
    pub(crate) fn of(trail: &Trail<'_>, history: &[Record<Self>]) -> Self {
        if !is_long(trail) {
            return Self::Printed(trail.path());
        }
        let earlier = match history.last() {
            Some(Record { path: Self::Shared(earlier), .. }) => Some(earlier),
            _ => None,
        };
        Self::Shared(SharedTrail::of(trail, earlier))
    }
}

/// How a property was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum WriteKind {
    Default,
    Convention,
    Set,
    Add,
    Remove,
    Reset,
}

/// Whether a write took effect when it was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteOutcome {
    /// It did.
    Applied,
    /// It was a convention, and the property had been set.
    AlreadySet,
    /// A command-line argument had set the property.
    SetByArgument,
}
