//! Evaluates a provider, on an explicit stack so that no chain can overflow the real one.
//!
//! Each vertex that waits for another has a [`Frame`]. A loop runs one [`Instruction`] at a time.
//! Reading `file`, whose convention is `name.map(add_suffix)`, where `name` is set to `"app"`:
//!
//! | Instruction | Frames afterwards | What happens |
//! |---|---|---|
//! | `Ask(file)` | `file` | The property asks for its convention |
//! | `Ask(map)` | `file`, `map` | `map` asks for its source |
//! | `Ask(name)` | `file`, `map`, `name` | The property asks for its explicit value |
//! | `Ask("app")`, `Give("app")` | the same | A fixed value needs no frame, and `name` has its answer |
//! | `Finish("app")`, `Give("app")` | `file`, `map` | `map` runs its closure |
//! | `Finish("app.tar")`, `Give("app.tar")` | `file` | `file` joins any additions and resolves paths |
//! | `Finish("app.tar")`, `Give("app.tar")` | | With no frame left, the read returns |
//!
//! Nothing is remembered between reads, except by `cached()` and by a property that is final. Such
//! a frame has a [`MemoGuard`], so that other threads wait for its answer (`claim.rs`). Asking for
//! a vertex that already has a frame is a cycle (`reads.rs`).

use std::collections::HashMap;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use enhance_runtime::erased::mismatch;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Result};

use super::claim::Claim;
use super::exposure::{Exposure, Tally};
use super::gather::Gathering;
use super::graph::{
    AbsenceTrail, Answer, CellState, Instruction, Link, Lock, Memo, Purpose, Upstream, VertexKind,
};
use super::messages::{self, FailureContext};
use super::reads::{self, ReadGuard};
use super::shared::{Shared, lock};

/// More threads than this inside one closure are assumed to be a loop that starts a thread each turn.
const MOST_CALLERS: usize = 1_024;
/// Stops a `flat_map` that makes new providers without end.
pub(super) const MOST_CHOICES: usize = 1_000_000;

/// What a read does to the properties that it passes.
pub(super) enum ReadMode {
    /// Nothing.
    Peek,
    /// Those that are final on read become final.
    Read(Option<Origin>),
    /// So does the property that is read.
    Finalize(Origin),
}

/// What each `flat_map` chose, by its id. Its own link is kept too, so that the id is not reused.
pub(super) type Choices = HashMap<usize, (Link, Option<Link>)>;

struct Frame {
    link: Link,
    awaiting: Awaiting,
    guard: Option<MemoGuard>,
    /// The secrets that had been met before it started.
    tally: Tally,
}

/// Whose answer a frame waits for.
enum Awaiting {
    /// Its only source, or the left one.
    Source,
    /// The provider that a `flat_map` chose.
    Chosen,
    /// The right side of a `zip` or an `or_else`, whose left side gave this.
    Right(Answer),
    /// The next part of a property.
    Property(Box<Gathering>),
}

/// Held by a frame whose answer will be kept.
struct MemoGuard {
    link: Link,
    /// Where this frame's part of [`Machine::upstream`] starts.
    first_upstream: usize,
    _claim: Claim,
}

impl Drop for MemoGuard {
    fn drop(&mut self) {
        if let VertexKind::Cell(state) = &self.link.kind {
            lock(state).pending_lock = None;
        }
    }
}

struct Machine<'a> {
    /// The first field, so that it releases its links before the frames do.
    _read: ReadGuard,
    mode: ReadMode,
    frames: Vec<Frame>,
    /// The producers met inside frames that have a guard.
    upstream: Vec<Upstream>,
    guard_count: usize,
    open_choices: usize,
    choices: Option<&'a mut Choices>,
    failure: FailureContext,
    /// That of the frame that ended last.
    exposure: Exposure,
}

/// Evaluates `link`.
pub(super) fn read(link: &Link, mode: ReadMode) -> Result<Answer> {
    read_with_exposure(link, mode).map(|(answer, _)| answer)
}

/// Evaluates `link`, and says how much of the answer is secret.
pub(super) fn read_with_exposure(link: &Link, mode: ReadMode) -> Result<(Answer, Exposure)> {
    if let Some(memo) = link.memo() {
        reads::count(memo.exposure);
        return Ok((memo.answer.clone(), memo.exposure));
    }
    let mut machine = Machine::new(mode, None)?;
    let answer = machine.run(Instruction::Ask(link.clone()))?;
    Ok((answer, machine.exposure))
}

/// Finds what the `flat_map` at `link` chooses, and notes the choices of those on the way.
pub(super) fn choose(link: &Link, choices: &mut Choices) -> Option<Link> {
    if !choices.contains_key(&link.id()) {
        choices.insert(link.id(), (link.clone(), None));
        let VertexKind::FlatMapped(source, choose) = &link.kind else { return None };
        let answer =
            Machine::new(ReadMode::Peek, Some(choices)).ok()?.run(Instruction::Ask(source.clone()));
        let chosen = choose(answer.ok()?.value()?);
        choices.insert(link.id(), (link.clone(), Some(chosen)));
    }
    choices.get(&link.id())?.1.clone()
}

impl<'a> Machine<'a> {
    fn new(mode: ReadMode, choices: Option<&'a mut Choices>) -> Result<Self> {
        Ok(Self {
            _read: ReadGuard::begin()?,
            mode,
            frames: Vec::new(),
            upstream: Vec::new(),
            guard_count: 0,
            open_choices: 0,
            choices,
            failure: FailureContext::default(),
            exposure: Exposure::Public,
        })
    }

    fn run(&mut self, mut step: Instruction) -> Result<Answer> {
        loop {
            step = match step {
                Instruction::Ask(link) => self.enter(&link),
                Instruction::Give(outcome) if self.frames.is_empty() => {
                    return outcome.map_err(|error| self.failure.explain(error));
                }
                Instruction::Give(Ok(answer)) => self.resume(answer),
                Instruction::Give(outcome) | Instruction::Finish(outcome) => self.leave(outcome),
            };
        }
    }

    fn enter(&mut self, link: &Link) -> Instruction {
        if let VertexKind::Fixed(value) = &link.kind {
            return Instruction::Give(Ok(Answer::Present(Arc::clone(value))));
        }
        if let Err(problem) = reads::open(link) {
            return Instruction::Give(Err(problem.into()));
        }
        self.frames.push(Frame {
            link: link.clone(),
            awaiting: Awaiting::Source,
            guard: None,
            tally: reads::tally(),
        });
        match &link.kind {
            VertexKind::Fixed(_) | VertexKind::Absent => Instruction::Finish(Ok(found(link, None))),
            VertexKind::Computed(compute) => {
                Instruction::Finish(call(link, compute).map(|value| found(link, value)))
            }
            VertexKind::Cached(source, _) => self.enter_cache(link, source).unwrap_or_else(fail),
            VertexKind::Cell(state) => self.enter_property(link, state).unwrap_or_else(fail),
            VertexKind::FlatMapped(source, _) => {
                self.note_choice(link, None);
                Instruction::Ask(source.clone())
            }
            VertexKind::Mapped(source, ..)
            | VertexKind::Zipped(source, ..)
            | VertexKind::OrElse(source, _)
            | VertexKind::BuiltBy(source, _) => Instruction::Ask(source.clone()),
        }
    }

    fn enter_cache(&mut self, link: &Link, source: &Link) -> Result<Instruction> {
        let claim = link.memo().is_none().then(|| Claim::take(link)).transpose()?;
        if let Some(memo) = link.memo() {
            return Ok(self.recall(link, &memo));
        }
        self.keep(link, claim);
        Ok(Instruction::Ask(source.clone()))
    }

    fn enter_property(&mut self, link: &Link, shared: &Mutex<CellState>) -> Result<Instruction> {
        let mut state = lock(shared);
        // Its owner may read the parts that are set, but a link would pass the placeholder on.
        if let Some(problem) = state.wiring.gap()
            && reads::is_through_link()
        {
            return Err(problem.clone().into());
        }
        let final_lock = self.final_lock(&state).filter(|_| state.memo.is_none());
        let mut claim = None;
        if final_lock.is_some() {
            // Waiting for the claim while holding the lock would block the thread that has it.
            drop(state);
            claim = Some(Claim::take(link)?);
            state = lock(shared);
        }
        if let Some(memo) = state.memo.clone() {
            drop(state);
            return Ok(self.recall(link, &memo));
        }
        if final_lock.is_some() {
            state.pending_lock = final_lock;
        }
        let mut gathering = Box::new(Gathering::new(&state, &link.origin));
        let wiring = Arc::clone(&state.wiring);
        drop(state);
        self.keep(link, claim);
        if self.guard_count > 0 {
            for assignment in wiring.contributors() {
                self.upstream.extend(assignment.copied_producers());
            }
        }
        let step = gathering.start();
        self.top().awaiting = Awaiting::Property(gathering);
        Ok(step)
    }

    /// The lock that this read leaves on the innermost frame's property.
    fn final_lock(&self, state: &CellState) -> Option<Lock> {
        let read = match &self.mode {
            ReadMode::Peek => return None,
            ReadMode::Finalize(origin) if self.frames.len() == 1 => {
                return Some(Lock::Finalized(origin.clone()));
            }
            ReadMode::Finalize(origin) => Some(origin.clone()),
            ReadMode::Read(origin) => origin.clone(),
        };
        Some(Lock::Read { asked: state.finalize_on_read.clone()?, read })
    }

    fn keep(&mut self, link: &Link, claim: Option<Claim>) {
        let Some(claim) = claim else { return };
        self.guard_count += 1;
        self.top().guard = Some(MemoGuard {
            link: link.clone(),
            first_upstream: self.upstream.len(),
            _claim: claim,
        });
    }

    fn recall(&mut self, link: &Link, memo: &Memo) -> Instruction {
        self.note(Upstream::Follow(link.clone()));
        reads::count(memo.exposure);
        Instruction::Finish(Ok(memo.answer.clone()))
    }

    fn resume(&mut self, answer: Answer) -> Instruction {
        if let Awaiting::Property(gathering) = &mut self.top().awaiting {
            return gathering.resume(answer);
        }
        let link = self.top().link.clone();
        let awaiting = mem::replace(&mut self.top().awaiting, Awaiting::Source);
        let answer = match (&link.kind, awaiting, answer) {
            (VertexKind::Mapped(_, _, transform), _, Answer::Present(value)) => {
                return Instruction::Finish(
                    call(&link, || transform(value)).map(|value| found(&link, value)),
                );
            }
            (VertexKind::FlatMapped(_, choose), Awaiting::Source, Answer::Present(value)) => {
                return call(&link, || Ok(choose(value)))
                    .map_or_else(fail, |chosen| self.follow(&link, chosen));
            }
            (_, Awaiting::Chosen, answer) => {
                self.open_choices -= 1;
                answer
            }
            (VertexKind::Zipped(_, right, _), Awaiting::Source, left @ Answer::Present(_))
            | (VertexKind::OrElse(_, right), Awaiting::Source, left @ Answer::Absent(_)) => {
                self.top().awaiting = Awaiting::Right(left);
                return Instruction::Ask(right.clone());
            }
            (
                VertexKind::Zipped(_, right, _) | VertexKind::OrElse(_, right),
                Awaiting::Source,
                left,
            ) => {
                self.note(Upstream::Follow(right.clone()));
                left
            }
            (
                VertexKind::Zipped(_, _, pair),
                Awaiting::Right(Answer::Present(left)),
                Answer::Present(right),
            ) => Answer::Present(pair(left, right)),
            (_, Awaiting::Right(Answer::Absent(left)), Answer::Absent(right)) => {
                Answer::Absent(left.then(right))
            }
            (VertexKind::BuiltBy(_, producer), _, answer) => {
                self.note(Upstream::Producer(Arc::clone(producer)));
                answer
            }
            (_, _, answer) => answer,
        };
        Instruction::Finish(Ok(answer))
    }

    fn follow(&mut self, link: &Link, chosen: Link) -> Instruction {
        self.open_choices += 1;
        if self.open_choices > MOST_CHOICES {
            return fail(messages::endless_choices(link).into());
        }
        self.note_choice(link, Some(&chosen));
        self.top().awaiting = Awaiting::Chosen;
        Instruction::Ask(chosen)
    }

    fn leave(&mut self, outcome: Result<Answer>) -> Instruction {
        let outcome = reads::close().map_or(outcome, |fault| Err(fault.into()));
        let Some(Frame { link, guard, tally, .. }) = self.frames.pop() else { mismatch() };
        self.exposure = reads::tally().since(tally);
        if let Ok(Answer::Present(_)) = outcome {
            self.exposure = exposure_of(&link, self.exposure);
            reads::count(self.exposure);
        }
        match (&outcome, &guard) {
            (Err(_), _) => self.failure.pass(&link),
            (Ok(answer), Some(guard)) => {
                let upstream = self.upstream.split_off(guard.first_upstream);
                let memo = Memo { answer: answer.clone(), upstream, exposure: self.exposure };
                remember(&link, Arc::new(memo));
                self.guard_count -= 1;
                self.note(Upstream::Follow(link));
            }
            (Ok(_), None) => {}
        }
        Instruction::Give(outcome)
    }

    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().unwrap_or_else(|| mismatch())
    }

    fn note(&mut self, next: Upstream) {
        if self.guard_count > 0 {
            self.upstream.push(next);
        }
    }

    fn note_choice(&mut self, link: &Link, chosen: Option<&Link>) {
        if let Some(choices) = &mut self.choices {
            choices.insert(link.id(), (link.clone(), chosen.cloned()));
        }
    }
}

/// The exposure of the value of `link`, which was made from values of the exposure `upstream`.
fn exposure_of(link: &Link, upstream: Exposure) -> Exposure {
    match &link.kind {
        VertexKind::Cell(state) => match lock(state).exposure() {
            Exposure::Public => upstream.unmarked(),
            own => own.max(upstream),
        },
        // A closure can move a secret part anywhere.
        VertexKind::Mapped(_, Purpose::Map, _)
        | VertexKind::FlatMapped(..)
        | VertexKind::Computed(_) => upstream.unmarked(),
        _ => upstream,
    }
}

fn fail(error: Error) -> Instruction {
    Instruction::Finish(Err(error))
}

fn found(link: &Link, value: Option<Shared>) -> Answer {
    value.map_or_else(|| Answer::Absent(AbsenceTrail::ending_at(link)), Answer::Present)
}

fn remember(link: &Link, memo: Arc<Memo>) {
    match &link.kind {
        VertexKind::Cached(_, kept) => drop(kept.set(memo)),
        VertexKind::Cell(state) => {
            let mut state = lock(state);
            state.lock = state.lock.take().or(state.pending_lock.take());
            state.memo = Some(memo);
        }
        _ => {}
    }
}

/// Runs the user's closure of `link`.
fn call<R>(link: &Link, closure: impl FnOnce() -> Result<R>) -> Result<R> {
    struct Inside<'a>(&'a AtomicUsize);

    impl Drop for Inside<'_> {
        fn drop(&mut self) {
            self.0.fetch_sub(1, Ordering::Relaxed);
        }
    }

    let others = link.callers.fetch_add(1, Ordering::Relaxed);
    let _inside = Inside(&link.callers);
    if others >= MOST_CALLERS {
        return Err(messages::cycle_across_threads(&reads::opened()).into());
    }
    closure().map_err(|error| messages::placed(error, Some(link.origin.clone())))
}
