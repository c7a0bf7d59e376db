//! The state of a property, without its type.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard};

use super::additions::{self, Addition, Need};
use super::graph::{Answer, Kind, Link, Memo, Purpose};
use super::machine::{self, Mode};
use super::messages::{self, Name, Trail};
use super::{Shared, Supplier, lock, producers};
use crate::erased::{Boxed, Erased, mismatch};
use crate::origin::Origin;
use crate::problem::{Problem, Result};
use crate::schema::{Schema, SchemaFn};

/// Adjusts a value that a property yields. `None` leaves it as it is.
pub type Settle = Arc<dyn Fn(&Erased) -> Result<Option<Boxed>> + Send + Sync>;

/// What a property learns from the node that it stands in.
pub struct Attachment {
    /// Its path, for messages.
    pub path: String,
    /// The type that declares it.
    pub owner: &'static Schema,
    /// Whether its values and keys must not be shown.
    pub is_secret: bool,
    /// Resolves relative paths.
    pub settle: Option<Settle>,
}

/// A link, and the write that made it.
#[derive(Clone)]
pub(super) struct Wire {
    pub link: Link,
    pub origin: Origin,
}

/// Everything that has been written.
#[derive(Clone, Default)]
pub(super) struct Wiring {
    pub explicit: Option<Wire>,
    pub convention: Option<Wire>,
    pub additions: Vec<Addition>,
}

impl Wiring {
    /// What the additions build on.
    pub fn base(&self) -> Option<&Wire> {
        self.explicit.as_ref().or(self.convention.as_ref())
    }

    fn winners(&self) -> impl DoubleEndedIterator<Item = &Wire> {
        self.base().into_iter().chain(self.additions.iter().map(|addition| &addition.wire))
    }

    pub fn origin(&self) -> Option<Origin> {
        self.winners().next_back().map(|wire| wire.origin.clone())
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

#[derive(Clone)]
pub(super) struct State {
    pub value_type: ValueType,
    pub attachment: Option<Arc<Attachment>>,
    /// Shared with reads in progress and with snapshots.
    pub wiring: Arc<Wiring>,
    pub memo: Option<Arc<Memo>>,
    pub lock: Option<Lock>,
    /// Held while a finalising read runs, since a write in that time would be lost.
    pub pending_lock: Option<Lock>,
    pub finalize_on_read: Option<Origin>,
    revision: u64,
}

impl State {
    pub fn name(&self, created: &Origin) -> Name {
        match &self.attachment {
            Some(attachment) => Name::Attached(Arc::clone(attachment)),
            None => Name::Loose(self.value_type.schema, created.clone()),
        }
    }

    fn check_unlocked(&self, created: &Origin, write: &Origin) -> Result<()> {
        match self.lock.as_ref().or(self.pending_lock.as_ref()) {
            Some(lock) => Err(messages::locked(&self.name(created), lock, write).into()),
            None => Ok(()),
        }
    }
}

/// A property as it once was.
#[derive(Clone)]
pub struct Snapshot(State);

/// A property's shared state, as the code that knows only schemas sees it.
pub struct LazyCell(pub(super) Link);

impl LazyCell {
    pub(super) fn new(value_type: ValueType, origin: Origin) -> Self {
        let state = State {
            value_type,
            attachment: None,
            wiring: Arc::default(),
            memo: None,
            lock: None,
            pending_lock: None,
            finalize_on_read: None,
            revision: 0,
        };
        Self::holding(state, origin)
    }

    fn holding(state: State, origin: Origin) -> Self {
        Self(Link::new(Kind::Cell(Box::new(Mutex::new(state))), origin))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        let Kind::Cell(state) = &self.0.kind else { mismatch() };
        lock(state)
    }

    /// A cell in the same state, which later writes to this one do not reach.
    pub(super) fn duplicate(&self) -> Self {
        Self::holding(self.snapshot().0, self.0.origin.clone())
    }

    /// Supplies what `edit` makes of the property as it is wired now, present or not.
    pub fn edited(
        &self,
        origin: Origin,
        edit: impl Fn(Option<&Erased>) -> Result<Boxed> + Send + Sync + 'static,
    ) -> Supplier {
        struct Nothing;

        let nothing = Link::new(Kind::Fixed(Arc::new(Nothing)), origin.clone());
        let held = Link::new(Kind::OrElse(self.duplicate().0, nothing), origin.clone());
        let edit = Box::new(move |held: Shared| {
            let held = Some(&*held).filter(|held| !held.is::<Nothing>());
            edit(held).map(|edited| Some(Shared::from(edited)))
        });
        Supplier::fitting(Link::new(Kind::Mapped(held, Purpose::Map, edit), origin))
    }

    pub(super) fn check_unlocked(&self, write: &Origin) -> Result<()> {
        self.state().check_unlocked(&self.0.origin, write)
    }

    /// `change` returns what it replaced, so that users' destructors run outside the lock.
    fn write<Old>(&self, origin: &Origin, change: impl FnOnce(&mut Wiring) -> Old) -> Result<()> {
        let mut state = self.state();
        if let Err(error) = state.check_unlocked(&self.0.origin, origin) {
            drop(state);
            return Err(error);
        }
        state.revision += 1;
        let replaced = change(Arc::make_mut(&mut state.wiring));
        drop(state);
        drop(replaced);
        Ok(())
    }

    fn replace(&self, explicit: Option<Wire>, origin: &Origin) -> Result<()> {
        self.write(origin, |wiring| {
            (mem::replace(&mut wiring.explicit, explicit), mem::take(&mut wiring.additions))
        })
    }

    /// Names the property in messages, and settles every value that it yields from now on.
    pub fn attach(&self, attachment: Attachment) {
        let _replaced = self.state().attachment.replace(Arc::new(attachment));
    }

    /// Gives an explicit value, and discards the additions.
    pub fn set(&self, supplier: Supplier, origin: Origin) -> Result<()> {
        self.replace(Some(Wire { link: supplier.link, origin: origin.clone() }), &origin)
    }

    /// Replaces the convention.
    pub fn convention(&self, supplier: Supplier, origin: Origin) -> Result<()> {
        let wire = Wire { link: supplier.link, origin: origin.clone() };
        self.write(&origin, |wiring| wiring.convention.replace(wire))
    }

    /// Discards the explicit value and the additions.
    pub fn unset(&self, origin: Origin) -> Result<()> {
        self.replace(None, &origin)
    }

    /// Adds the whole collection that `supplier` yields. `keys` are all the map keys that it holds,
    /// or none where they are not known.
    pub fn add(&self, supplier: Supplier, keys: Vec<String>, origin: Origin) -> Result<()> {
        self.push(Addition {
            wire: Wire { link: supplier.link, origin },
            keys,
            need: Need::Required,
        })
    }

    pub(super) fn push(&self, addition: Addition) -> Result<()> {
        let origin = addition.wire.origin.clone();
        let schema = self.state().value_type.schema;
        if !additions::can_grow(schema()) {
            return Err(messages::cannot_grow(&self.name(), origin).into());
        }
        self.write(&origin, |wiring| wiring.additions.push(addition))
    }

    fn name(&self) -> Name {
        self.state().name(&self.0.origin)
    }

    /// Evaluates without making any property final.
    pub fn peek(&self) -> Result<Option<Shared>> {
        machine::read(&self.0, Mode::Peek).map(Answer::value)
    }

    /// Evaluates.
    pub fn read(&self) -> Result<Option<Shared>> {
        machine::read(&self.0, Mode::Read(None)).map(Answer::value)
    }

    /// Says why there is no value.
    pub fn absence(&self) -> Problem {
        match machine::read(&self.0, Mode::Peek) {
            Ok(Answer::Absent(trail)) => messages::missing(&self.0, &trail),
            Ok(Answer::Present(_)) => messages::missing(&self.0, &Trail::default()),
            Err(error) => error.into_problems().swap_remove(0),
        }
    }

    /// The last addition, or else the write that won.
    pub fn origin(&self) -> Option<Origin> {
        self.state().wiring.origin()
    }

    /// Whether it has an explicit value or an addition.
    pub fn is_set(&self) -> bool {
        let state = self.state();
        state.wiring.explicit.is_some() || !state.wiring.additions.is_empty()
    }

    /// Whether it has an explicit value, which hides its convention.
    pub fn has_explicit(&self) -> bool {
        self.state().wiring.explicit.is_some()
    }

    /// Whether its value comes from anything but fixed values.
    pub fn is_live(&self) -> bool {
        self.state().wiring.winners().any(|wire| !wire.link.is_fixed())
    }

    /// Changes on each write.
    pub fn revision(&self) -> u64 {
        self.state().revision
    }

    /// Remembers the state, for [`restore`](Self::restore).
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(State { pending_lock: None, ..self.state().clone() })
    }

    /// Goes back in place, so that links to this property survive an undo.
    pub fn restore(&self, snapshot: Snapshot) {
        let mut state = self.state();
        let restored = State { pending_lock: state.pending_lock.take(), ..snapshot.0 };
        let undone = mem::replace(&mut *state, restored);
        drop(state);
        drop(undone);
    }

    /// Makes the next read final.
    pub fn finalize_on_read(&self, origin: Origin) {
        self.state().finalize_on_read.get_or_insert(origin);
    }

    pub(super) fn disallow_changes(&self, origin: Origin) {
        self.state().lock.get_or_insert(Lock::Disallowed(origin));
    }

    /// The elements that produce its value.
    pub fn producers(&self) -> Vec<String> {
        producers::of(&self.0)
    }
}
