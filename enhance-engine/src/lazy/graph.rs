//! The untyped graph behind providers and properties. Its types contain each other, so they are
//! defined together.

use std::collections::{HashSet, VecDeque};
use std::ops::Deref;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, OnceLock};

use enhance_runtime::erased::{Boxed, Erased, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::schema::{Schema, SchemaFn};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::State;

use super::exposure::Exposure;
use super::shared::{Shared, lock};
use crate::model_id::ModelId;

pub(super) type Compute = Box<dyn Fn() -> Result<Option<Shared>> + Send + Sync>;
pub(super) type Transform = Box<dyn Fn(Shared) -> Result<Option<Shared>> + Send + Sync>;
pub(super) type Choose = Box<dyn Fn(Shared) -> Link + Send + Sync>;

/// One provider or property.
pub(super) struct Vertex {
    pub kind: VertexKind,
    /// Where it was made.
    pub origin: Origin,
    /// How many threads are inside its closure.
    pub callers: AtomicUsize,
}

/// How a vertex gets its value. Each variant but `Cell` is a constructor or a method of `Provider`.
pub(super) enum VertexKind {
    Fixed(Shared),
    Absent,
    Computed(Compute),
    Mapped(Link, Purpose, Transform),
    FlatMapped(Link, Choose),
    Zipped(Link, Link, fn(Shared, Shared) -> Shared),
    OrElse(Link, Link),
    Cached(Link, OnceLock<Arc<Memo>>),
    BuiltBy(Link, Arc<str>),
    Cell(Box<Mutex<CellState>>),
}

/// Why a value is transformed.
pub(super) enum Purpose {
    Map,
    Filter,
    /// To repeat writes to parts. Unlike a user's closure, this keeps secret parts in place.
    Edit(Arc<[EditStep]>),
    /// To fit the property that receives it. Users did not write this step, so it is not shown.
    Fit,
}

/// Repeats one write to a part of a value.
pub(super) type EditStep = Arc<dyn Fn(EditInput<'_>) -> Result<EditedValue> + Send + Sync>;

/// What an edit is applied to.
pub(crate) enum EditInput<'a> {
    Absent,
    Provided(&'a Erased),
    Edited(EditedValue),
}

pub(crate) struct EditedValue {
    pub value: Boxed,
    pub state: State,
    /// A required property that it lacks.
    pub gap: Option<Problem>,
}

/// What a read that did not fail found.
#[derive(Clone)]
pub(super) enum Answer {
    Present(Shared),
    Absent(AbsenceTrail),
}

impl Answer {
    pub fn value(self) -> Option<Shared> {
        match self {
            Self::Present(value) => Some(value),
            Self::Absent(_) => None,
        }
    }
}

/// An answer that is kept, with the producers that it had at the time.
pub(super) struct Memo {
    pub answer: Answer,
    pub upstream: Vec<Upstream>,
    pub exposure: Exposure,
}

/// Something that a value comes from: a producing element, or another vertex.
#[derive(Clone)]
pub(super) enum Upstream {
    Producer(Arc<str>),
    Follow(Link),
}

/// Shares a vertex. It is `None` only while being dropped.
#[derive(Clone)]
pub(super) struct Link(pub Option<Arc<Vertex>>);

impl Link {
    pub fn new(kind: VertexKind, origin: Origin) -> Self {
        Self(Some(Arc::new(Vertex { kind, origin, callers: AtomicUsize::new(0) })))
    }

    /// The same vertex after `transform`, which cannot fail.
    pub fn fitted(self, transform: impl Fn(Shared) -> Shared + Send + Sync + 'static) -> Self {
        let origin = self.origin.clone();
        let transform = Box::new(move |value| Ok(Some(transform(value))));
        Self::new(VertexKind::Mapped(self, Purpose::Fit, transform), origin)
    }

    /// Unique among the vertices that are alive.
    pub fn id(&self) -> usize {
        std::ptr::from_ref::<Vertex>(self).addr()
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.kind, VertexKind::Fixed(_))
    }

    /// The answer that a cache or a final property keeps.
    pub fn memo(&self) -> Option<Arc<Memo>> {
        match &self.kind {
            VertexKind::Cached(_, memo) => memo.get().cloned(),
            VertexKind::Cell(state) => lock(state).memo.clone(),
            _ => None,
        }
    }

    /// Where the value is decided: the write that won, or else where the vertex was made.
    pub fn decided_at(&self) -> Option<Origin> {
        let mut link = self;
        loop {
            match &link.kind {
                VertexKind::Cached(source, _) | VertexKind::BuiltBy(source, _) => link = source,
                VertexKind::Cell(state) => return lock(state).wiring.origin(),
                _ => return Some(link.origin.clone()),
            }
        }
    }
}

impl Deref for Link {
    type Target = Vertex;

    fn deref(&self) -> &Vertex {
        self.0.as_deref().unwrap_or_else(|| mismatch())
    }
}

/// Resolves the relative paths in a value that a property yields.
pub type PathResolver = Arc<dyn Fn(&Erased) -> Result<Boxed> + Send + Sync>;

/// What a property learns from the node that it is in.
pub struct Attachment {
    /// Its path, for messages.
    pub path: String,
    /// The model that it is in.
    pub model: Option<ModelId>,
    /// The type that declares it.
    pub owner: &'static Schema,
    /// How much of its values must not be shown.
    pub(crate) exposure: Exposure,
    /// `None` if its type has no paths.
    pub path_resolver: Option<PathResolver>,
}

/// What a property was linked to, and where.
#[derive(Clone)]
pub(super) struct Assignment {
    pub link: Link,
    pub origin: Origin,
}

impl Assignment {
    /// The producers of the inputs that its value was copied from.
    pub fn copied_producers(&self) -> impl Iterator<Item = Upstream> {
        let derivation = self.origin.derivation().into_iter();
        let paths = derivation.flat_map(|derivation| &derivation.producers);
        paths.map(|path| Upstream::Producer(path.as_str().into()))
    }
}

/// Everything that has been written.
#[derive(Clone, Default)]
pub(super) struct Wiring {
    pub explicit: Option<Assignment>,
    pub convention: Option<Assignment>,
    pub additions: Vec<Addition>,
    /// The fixed values that hold a placeholder, each with the required property that it lacks.
    pub incomplete: Vec<(Link, Problem)>,
    /// Whether `explicit` is a fixed value that an edit has left, with its paths resolved.
    pub is_edited: bool,
}

impl Wiring {
    /// What the additions build on.
    pub fn base(&self) -> Option<&Assignment> {
        self.explicit.as_ref().or(self.convention.as_ref())
    }

    /// The assignments that make up the value: the base, then the additions.
    pub fn contributions(&self) -> impl DoubleEndedIterator<Item = &Assignment> {
        self.base().into_iter().chain(self.additions.iter().map(|addition| &addition.assignment))
    }

    /// The base, and the additions that no later `put` overrides.
    pub fn contributors(&self) -> Vec<&Assignment> {
        let mut taken = HashSet::new();
        let mut assignments = Vec::new();
        for addition in self.additions.iter().rev() {
            if addition.keys.is_empty() || !addition.keys.iter().all(|key| taken.contains(key)) {
                assignments.push(&addition.assignment);
            }
            if addition.need == Need::Required {
                taken.extend(&addition.keys);
            }
        }
        assignments.extend(self.base());
        assignments.reverse();
        assignments
    }

    /// What the base lacks, if it holds a placeholder.
    pub fn gap(&self) -> Option<&Problem> {
        let base = self.base()?;
        let (_, problem) = self.incomplete.iter().find(|(link, _)| link.id() == base.link.id())?;
        Some(problem)
    }

    pub fn origin(&self) -> Option<Origin> {
        self.contributions().next_back().map(|assignment| assignment.origin.clone())
    }
}

/// Why a property takes no more writes.
#[derive(Clone)]
pub(super) enum Lock {
    Disallowed(Origin),
    Finalized(Origin),
    Read { asked: Origin, read: Option<Origin> },
}

/// The type of a property's value.
#[derive(Clone, Copy)]
pub(super) struct ValueType {
    pub schema: SchemaFn,
    pub own: fn(Shared) -> Boxed,
}

/// The state of a property.
#[derive(Clone)]
pub(super) struct CellState {
    pub value_type: ValueType,
    pub attachment: Option<Arc<Attachment>>,
    /// Shared with reads in progress and with snapshots.
    pub wiring: Arc<Wiring>,
    pub memo: Option<Arc<Memo>>,
    pub lock: Option<Lock>,
    /// Held while a finalising read runs, since a write in that time would be lost.
    pub pending_lock: Option<Lock>,
    pub finalize_on_read: Option<Origin>,
    /// Counts the writes.
    pub revision: u64,
}

impl CellState {
    /// What messages call the property, which was made at `created`.
    pub fn name(&self, created: &Origin) -> PropertyName {
        match &self.attachment {
            Some(attachment) => PropertyName::Attached(Arc::clone(attachment)),
            None => PropertyName::Unattached(self.value_type.schema, created.clone()),
        }
    }

    /// Its exposure, apart from that of the providers that it follows.
    pub fn exposure(&self) -> Exposure {
        let mut assignments = self.wiring.contributions();
        if assignments.any(|assignment| assignment.origin.secrecy().is_secret()) {
            return Exposure::Whole;
        }
        self.attachment.as_ref().map_or(Exposure::Public, |attachment| attachment.exposure)
    }

    /// Whether any of its value is known to be secret, without evaluating it.
    pub fn secrecy(&self) -> Secrecy {
        let kept = self.memo.as_ref().map_or(Exposure::Public, |memo| memo.exposure);
        self.exposure().max(kept).unmarked().secrecy()
    }
}

/// One `add`, `add_all` or `put`. Its link yields a whole collection.
#[derive(Clone)]
pub(super) struct Addition {
    pub assignment: Assignment,
    /// All the map keys that it holds, or none where only evaluating it would tell.
    pub keys: Vec<String>,
    pub need: Need,
}

/// What an addition's absence means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Required,
    IfPresent,
}

impl Addition {
    /// Whether it need not be evaluated if later additions have all its keys.
    pub fn can_be_skipped(&self) -> bool {
        !self.keys.is_empty() && !self.assignment.link.is_fixed()
    }
}

/// What messages call a property.
#[derive(Clone)]
pub(super) enum PropertyName {
    Attached(Arc<Attachment>),
    /// It is in no node, so it is known by its type and where it was made.
    Unattached(SchemaFn, Origin),
}

/// One place where a value was expected.
#[derive(Clone)]
pub(super) enum AbsenceReason {
    Unset(PropertyName),
    Set { name: PropertyName, origin: Origin, hidden_convention: Option<Origin> },
    Convention(PropertyName, Origin),
    Provider(&'static str, Origin),
    Elided(usize),
}

/// Where a missing value was expected from, nearest first.
#[derive(Clone, Default)]
pub(super) struct AbsenceTrail(pub VecDeque<AbsenceReason>);

/// What the evaluation does next. A frame is a vertex that is waiting for an answer.
pub(super) enum Instruction {
    /// The innermost frame needs this vertex's answer.
    Ask(Link),
    /// The innermost frame receives this answer.
    Give(Result<Answer>),
    /// The innermost frame ends with this answer.
    Finish(Result<Answer>),
}
