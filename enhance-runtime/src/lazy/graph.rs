//! The untyped graph behind providers and properties.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, OnceLock};

use super::cell::State;
use super::messages::Trail;
use super::{Shared, lock};
use crate::erased::mismatch;
use crate::origin::Origin;
use crate::problem::Result;

pub(super) type Compute = Box<dyn Fn() -> Result<Option<Shared>> + Send + Sync>;
pub(super) type Transform = Box<dyn Fn(Shared) -> Result<Option<Shared>> + Send + Sync>;
pub(super) type Choose = Box<dyn Fn(Shared) -> Link + Send + Sync>;

/// One provider or property.
pub(super) struct Vertex {
    pub kind: Kind,
    /// Where it was made.
    pub origin: Origin,
    /// How many threads are inside its closure.
    pub callers: AtomicUsize,
}

pub(super) enum Kind {
    Fixed(Shared),
    Absent,
    Computed(Compute),
    Mapped(Link, Purpose, Transform),
    FlatMapped(Link, Choose),
    Zipped(Link, Link, fn(Shared, Shared) -> Shared),
    OrElse(Link, Link),
    Cached(Link, OnceLock<Arc<Memo>>),
    BuiltBy(Link, Arc<str>),
    Cell(Box<Mutex<State>>),
}

/// Why a value is transformed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Map,
    Filter,
    /// To fit the property that receives it. Users did not write this step, so it is not shown.
    Fit,
}

/// What a read that did not fail found.
#[derive(Clone)]
pub(super) enum Answer {
    Present(Shared),
    Absent(Trail),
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
    pub leads: Vec<Lead>,
}

/// A producer, or somewhere to look for more.
#[derive(Clone)]
pub(super) enum Lead {
    Producer(Arc<str>),
    Follow(Link),
}

/// Shares a vertex. It is `None` only while being dropped.
#[derive(Clone)]
pub(super) struct Link(Option<Arc<Vertex>>);

impl Link {
    pub fn new(kind: Kind, origin: Origin) -> Self {
        Self(Some(Arc::new(Vertex { kind, origin, callers: AtomicUsize::new(0) })))
    }

    /// The same vertex after `transform`, which cannot fail.
    pub fn fitted(self, transform: impl Fn(Shared) -> Shared + Send + Sync + 'static) -> Self {
        let origin = self.origin.clone();
        let transform = Box::new(move |value| Ok(Some(transform(value))));
        Self::new(Kind::Mapped(self, Purpose::Fit, transform), origin)
    }

    /// Unique among the vertices that are alive.
    pub fn id(&self) -> usize {
        std::ptr::from_ref::<Vertex>(self).addr()
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.kind, Kind::Fixed(_))
    }

    /// The answer that a cache or a final property keeps.
    pub fn memo(&self) -> Option<Arc<Memo>> {
        match &self.kind {
            Kind::Cached(_, memo) => memo.get().cloned(),
            Kind::Cell(state) => lock(state).memo.clone(),
            _ => None,
        }
    }

    /// Where the value is decided: the write that won, or else where the vertex was made.
    pub fn decided_at(&self) -> Option<Origin> {
        let mut link = self;
        loop {
            match &link.kind {
                Kind::Cached(source, _) | Kind::BuiltBy(source, _) => link = source,
                Kind::Cell(state) => return lock(state).wiring.origin(),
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

thread_local! {
    /// The vertices that wait for the outermost drop on this thread. It has no destructor, so it
    /// still works while other thread-locals are destroyed.
    static DOOMED: ManuallyDrop<RefCell<Option<Vec<Vertex>>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

/// Closures can hold links too, where no walk of the graph would see them. So a drop inside a drop
/// only joins a queue.
impl Drop for Link {
    fn drop(&mut self) {
        let Some(vertex) = self.0.take().and_then(Arc::into_inner) else { return };
        let outermost = DOOMED.with(|doomed| match &mut *doomed.borrow_mut() {
            Some(queue) => {
                queue.push(vertex);
                None
            }
            idle => {
                *idle = Some(Vec::new());
                Some(vertex)
            }
        });
        if let Some(vertex) = outermost {
            let _sweep = Sweep;
            drop(vertex);
            Sweep::run();
        }
    }
}

/// Empties and closes the queue, even if a user's destructor panics.
struct Sweep;

impl Sweep {
    fn run() {
        while let Some(vertex) = DOOMED.with(|doomed| doomed.borrow_mut().as_mut()?.pop()) {
            drop(vertex);
        }
    }
}

impl Drop for Sweep {
    fn drop(&mut self) {
        Self::run();
        DOOMED.with(|doomed| doomed.take());
    }
}
