//! The state of a property, without its type.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard};

use enhance_runtime::erased::{Erased, cast, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::schema::{LazyShape, SchemaFn};
use enhance_runtime::secrecy::Secrecy;

use super::edits::{self, Incomplete};
use super::evaluator::{EVALUATOR, Evaluator};
use super::graph::{
    AbsenceTrail, Addition, Answer, Assignment, Attachment, CellState, EditInput, EditedValue,
    Link, Lock, Need, PropertyName, ValueType, VertexKind, Wiring,
};
use super::machine::ReadMode;
use super::shared::{Shared, lock};
use super::supplier::Supplier;
use super::{additions, messages, producers};
use crate::model_id::ModelId;

/// A property as it once was.
#[derive(Clone)]
pub(crate) struct CellSnapshot {
    state: CellState,
    /// If set, `state` has no wiring, and restoring cuts the current one to this many additions.
    additions: Option<usize>,
}

/// A property's shared state, as the code that knows only schemas sees it.
pub struct LazyCell {
    pub(super) link: Link,
    evaluator: &'static Evaluator,
}

impl LazyCell {
    /// The cell of `property`, whose type has this shape.
    pub fn of<'a>(shape: &LazyShape, property: &'a Erased) -> &'a Self {
        cast((shape.cell)(property))
    }

    pub(super) fn new(value_type: ValueType, origin: Origin) -> Self {
        let state = CellState {
            value_type,
            attachment: None,
            wiring: Arc::default(),
            memo: None,
            lock: None,
            pending_lock: None,
            finalize_on_read: None,
            revision: 0,
        };
        Self { link: link_to(state, origin), evaluator: &EVALUATOR }
    }

    /// A cell with the same origin and another state.
    fn with_state(&self, state: CellState) -> Self {
        Self { link: link_to(state, self.link.origin.clone()), evaluator: self.evaluator }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, CellState> {
        let VertexKind::Cell(state) = &self.link.kind else { mismatch() };
        lock(state)
    }

    /// The schema of what the property holds.
    pub(super) fn value_schema(&self) -> SchemaFn {
        self.state().value_type.schema
    }

    /// A cell in the same state, which later writes to this one do not reach.
    pub(super) fn duplicate(&self) -> Self {
        self.with_state(self.snapshot().state)
    }

    /// Supplies what `edit` makes of the property as it is wired now, present or not.
    pub(crate) fn edited(
        &self,
        origin: Origin,
        edit: impl Fn(EditInput<'_>) -> Result<EditedValue> + Send + Sync + 'static,
    ) -> Supplier {
        let wiring = Arc::clone(&self.state().wiring);
        Supplier::fitting(edits::with_step(
            &wiring,
            || self.duplicate().link,
            Arc::new(edit),
            origin,
        ))
    }

    /// A copy whose edits may leave a required property unset, if it has any edits.
    fn with_incomplete_edits(&self) -> Option<Self> {
        let base = self.state().wiring.base()?.link.clone();
        let (held, steps) = edits::parts(&base)?;
        let mut copy = self.snapshot().state;
        let Wiring { explicit, convention, .. } = Arc::make_mut(&mut copy.wiring);
        explicit.as_mut().or(convention.as_mut())?.link =
            edits::vertex(held.clone(), Arc::clone(steps), Incomplete::Passes, base.origin.clone());
        Some(self.with_state(copy))
    }

    pub(crate) fn check_unlocked(&self, write: &Origin) -> Result<()> {
        self.check_state_unlocked(&self.state(), write)
    }

    fn check_state_unlocked(&self, state: &CellState, write: &Origin) -> Result<()> {
        match state.lock.as_ref().or(state.pending_lock.as_ref()) {
            Some(lock) => Err(messages::locked(&state.name(&self.link.origin), lock, write).into()),
            None => Ok(()),
        }
    }

    /// `change` returns what it replaced, so that users' destructors run outside the lock.
    fn write<Old>(&self, origin: &Origin, change: impl FnOnce(&mut Wiring) -> Old) -> Result<()> {
        let mut state = self.state();
        if let Err(error) = self.check_state_unlocked(&state, origin) {
            drop(state);
            return Err(error);
        }
        state.revision += 1;
        let replaced = change(Arc::make_mut(&mut state.wiring));
        drop(state);
        drop(replaced);
        Ok(())
    }

    fn replace(&self, explicit: Option<Assignment>, origin: &Origin) -> Result<()> {
        self.write(origin, |wiring| {
            wiring.is_edited = false;
            (mem::replace(&mut wiring.explicit, explicit), mem::take(&mut wiring.additions))
        })
    }

    /// Names the property in messages, and resolves the paths in every value that it yields from now on.
    pub(crate) fn attach(&self, attachment: Attachment) {
        let _replaced = self.state().attachment.replace(Arc::new(attachment));
    }

    /// Gives an explicit value, and discards the additions.
    pub fn set(&self, supplier: Supplier, origin: Origin) -> Result<()> {
        self.replace(Some(Assignment { link: supplier.link, origin: origin.clone() }), &origin)
    }

    /// Replaces the convention.
    pub fn convention(&self, supplier: Supplier, origin: Origin) -> Result<()> {
        let assignment = Assignment { link: supplier.link, origin: origin.clone() };
        self.write(&origin, |wiring| wiring.convention.replace(assignment))
    }

    /// Discards the explicit value and the additions.
    pub fn unset(&self, origin: Origin) -> Result<()> {
        self.replace(None, &origin)
    }

    /// Adds the whole collection that `supplier` yields. `keys` are all the map keys that it holds,
    /// or none where they are not known.
    pub fn add(&self, supplier: Supplier, keys: Vec<String>, origin: Origin) -> Result<()> {
        self.push(Addition {
            assignment: Assignment { link: supplier.link, origin },
            keys,
            need: Need::Required,
        })
    }

    pub(super) fn push(&self, addition: Addition) -> Result<()> {
        let origin = addition.assignment.origin.clone();
        let schema = self.state().value_type.schema;
        if !additions::can_grow(schema()) {
            return Err(messages::cannot_grow(&self.name(), origin).into());
        }
        self.write(&origin, |wiring| wiring.additions.push(addition))
    }

    fn name(&self) -> PropertyName {
        self.state().name(&self.link.origin)
    }

    /// Evaluates without making any property final.
    pub fn peek(&self) -> Result<Option<Shared>> {
        self.answer(ReadMode::Peek).map(Answer::value)
    }

    /// Evaluates.
    pub fn read(&self) -> Result<Option<Shared>> {
        self.answer(ReadMode::Read(None)).map(Answer::value)
    }

    /// [`peek`](Self::peek), with whether the value is made from a secret.
    pub(crate) fn peek_with_secrecy(&self) -> Result<Option<(Shared, Secrecy)>> {
        self.with_incomplete_edits().as_ref().unwrap_or(self).evaluate(ReadMode::Peek)
    }

    /// [`read`](Self::read), with whether the value is made from a secret.
    pub(crate) fn read_with_secrecy(&self) -> Result<Option<(Shared, Secrecy)>> {
        self.evaluate(ReadMode::Read(None))
    }

    fn answer(&self, mode: ReadMode) -> Result<Answer> {
        (self.evaluator.read)(&self.link, mode).map(|(answer, _)| answer)
    }

    fn evaluate(&self, mode: ReadMode) -> Result<Option<(Shared, Secrecy)>> {
        let (answer, exposure) = (self.evaluator.read)(&self.link, mode)?;
        Ok(answer.value().map(|value| (value, exposure.secrecy())))
    }

    /// Whether it is wired to a secret. Only the source of a `flat_map` is evaluated.
    pub(crate) fn follows_secret(&self) -> bool {
        (self.evaluator.secrecy)(&self.link).is_secret()
    }

    /// Makes a link to this property fail with `problem` for as long as `supplier` is its value.
    pub(crate) fn mark_incomplete(&self, supplier: Supplier, problem: Problem) {
        // What edits lack depends on their provider, so each read decides.
        if edits::parts(&supplier.link).is_some() {
            return;
        }
        let mut state = self.state();
        let Wiring { explicit, convention, incomplete, .. } = Arc::make_mut(&mut state.wiring);
        let is_wired = |link: &Link| {
            explicit.iter().chain(&*convention).any(|kept| kept.link.id() == link.id())
        };
        let stale: Vec<_> = incomplete.extract_if(.., |(link, _)| !is_wired(link)).collect();
        incomplete.push((supplier.link, problem));
        drop(state);
        drop(stale);
    }

    /// Where each part of its value was written.
    pub(crate) fn origins(&self) -> Vec<Origin> {
        self.state().wiring.contributions().map(|assignment| assignment.origin.clone()).collect()
    }

    /// The nearest properties that the link made at `origin` follows, each with its path.
    pub fn sources_linked_at(&self, origin: &Origin) -> Vec<(String, Self)> {
        let wiring = Arc::clone(&self.state().wiring);
        let assignments = wiring.contributions().filter(|assignment| assignment.origin == *origin);
        let sources = assignments.flat_map(|assignment| producers::named_sources(&assignment.link));
        sources.map(|(path, link)| (path, Self { link, evaluator: self.evaluator })).collect()
    }

    /// Whether both are the cell of the same property.
    pub fn is_same(&self, other: &Self) -> bool {
        self.link.id() == other.link.id()
    }

    /// Says why there is no value.
    pub fn absence(&self) -> Problem {
        let describe = self.evaluator.describe_absence;
        match self.answer(ReadMode::Peek) {
            Ok(Answer::Absent(trail)) => describe(&self.link, &trail),
            Ok(Answer::Present(_)) => describe(&self.link, &AbsenceTrail::default()),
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
        self.state().wiring.contributions().any(|assignment| !assignment.link.is_fixed())
    }

    /// Changes on each write.
    pub fn revision(&self) -> u64 {
        self.state().revision
    }

    /// Remembers the state, for [`restore`](Self::restore).
    pub(crate) fn snapshot(&self) -> CellSnapshot {
        let state = CellState { pending_lock: None, ..self.state().clone() };
        CellSnapshot { state, additions: None }
    }

    /// A snapshot that can undo only additions. One that shared the wiring would make each addition
    /// copy all the earlier ones.
    pub(crate) fn snapshot_before_addition(&self) -> CellSnapshot {
        let mut state = self.snapshot().state;
        let additions = Some(mem::take(&mut state.wiring).additions.len());
        CellSnapshot { state, additions }
    }

    /// Goes back in place, so that links to this property survive an undo.
    pub(crate) fn restore(&self, snapshot: CellSnapshot) {
        let mut state = self.state();
        let mut restored = CellState { pending_lock: state.pending_lock.take(), ..snapshot.state };
        let mut removed = Vec::new();
        if let Some(count) = snapshot.additions {
            restored.wiring = mem::take(&mut state.wiring);
            let additions = &mut Arc::make_mut(&mut restored.wiring).additions;
            removed = additions.split_off(count.min(additions.len()));
        }
        let undone = mem::replace(&mut *state, restored);
        drop(state);
        drop((undone, removed));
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
        (self.evaluator.producers)(&self.link)
    }

    /// Those of its producers that are elements of another model than `model`.
    pub fn producers_outside(&self, model: ModelId) -> Vec<String> {
        (self.evaluator.producers_outside)(&self.link, model)
    }
}

fn link_to(state: CellState, origin: Origin) -> Link {
    Link::new(VertexKind::Cell(Box::new(Mutex::new(state))), origin)
}
