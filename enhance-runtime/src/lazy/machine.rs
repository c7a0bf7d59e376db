//! Evaluates the graph on a stack of its own.

use std::collections::HashMap;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::cell::{Lock, State};
use super::claim::Claim;
use super::gather::Gathering;
use super::graph::{Answer, Kind, Lead, Link, Memo};
use super::messages::{self, Blame, Trail};
use super::reads::{self, Read};
use super::{Shared, lock};
use crate::erased::mismatch;
use crate::origin::Origin;
use crate::problem::Result;

/// More threads than this inside one closure are taken for a loop that starts a thread each turn.
const MOST_CALLERS: usize = 1_024;
/// Stops a `flat_map` that makes new providers without end.
pub(super) const MOST_CHOICES: usize = 1_000_000;

/// What a read does to the properties that it passes.
pub(super) enum Mode {
    /// Nothing.
    Peek,
    /// Those that are final on read become final.
    Read(Option<Origin>),
    /// So does the property that is read.
    Finalize(Origin),
}

/// What each `flat_map` chose, by id. The first link keeps that id in use.
pub(super) type Choices = HashMap<usize, (Link, Option<Link>)>;

pub(super) enum Step {
    /// The innermost frame needs this vertex's answer.
    Ask(Link),
    /// It gets this.
    Give(Result<Answer>),
    /// It ends with this.
    Finish(Result<Answer>),
}

struct Frame {
    link: Link,
    stage: Stage,
    keeper: Option<Keeper>,
}

/// Whose answer a frame waits for.
enum Stage {
    Source,
    Chosen,
    Right(Answer),
    Property(Box<Gathering>),
}

/// Held by a frame whose answer will be kept.
struct Keeper {
    link: Link,
    first_lead: usize,
    _claim: Claim,
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Kind::Cell(state) = &self.link.kind {
            lock(state).pending_lock = None;
        }
    }
}

struct Machine<'a> {
    /// First, so that it lets go of the links before the frames do.
    _read: Read,
    mode: Mode,
    frames: Vec<Frame>,
    /// The producers met inside frames that have a keeper.
    leads: Vec<Lead>,
    keepers: usize,
    open_choices: usize,
    choices: Option<&'a mut Choices>,
    blame: Blame,
}

/// Evaluates `link`.
pub(super) fn read(link: &Link, mode: Mode) -> Result<Answer> {
    match link.memo() {
        Some(memo) => Ok(memo.answer.clone()),
        None => Machine::new(mode, None)?.run(Step::Ask(link.clone())),
    }
}

/// Finds what the `flat_map` at `link` chooses, and notes the choices of those on the way.
pub(super) fn choose(link: &Link, choices: &mut Choices) -> Option<Link> {
    if !choices.contains_key(&link.id()) {
        choices.insert(link.id(), (link.clone(), None));
        let Kind::FlatMapped(source, choose) = &link.kind else { return None };
        let answer = Machine::new(Mode::Peek, Some(choices)).ok()?.run(Step::Ask(source.clone()));
        let chosen = choose(answer.ok()?.value()?);
        choices.insert(link.id(), (link.clone(), Some(chosen)));
    }
    choices.get(&link.id())?.1.clone()
}

impl<'a> Machine<'a> {
    fn new(mode: Mode, choices: Option<&'a mut Choices>) -> Result<Self> {
        Ok(Self {
            _read: Read::begin()?,
            mode,
            frames: Vec::new(),
            leads: Vec::new(),
            keepers: 0,
            open_choices: 0,
            choices,
            blame: Blame::default(),
        })
    }

    fn run(&mut self, mut step: Step) -> Result<Answer> {
        loop {
            step = match step {
                Step::Ask(link) => self.enter(&link),
                Step::Give(outcome) if self.frames.is_empty() => {
                    return outcome.map_err(|error| self.blame.explain(error));
                }
                Step::Give(Ok(answer)) => self.resume(answer),
                Step::Give(outcome) | Step::Finish(outcome) => self.leave(outcome),
            };
        }
    }

    fn enter(&mut self, link: &Link) -> Step {
        if let Kind::Fixed(value) = &link.kind {
            return Step::Give(Ok(Answer::Present(Arc::clone(value))));
        }
        if let Err(problem) = reads::open(link) {
            return Step::Give(Err(problem.into()));
        }
        self.frames.push(Frame { link: link.clone(), stage: Stage::Source, keeper: None });
        match &link.kind {
            Kind::Fixed(_) | Kind::Absent => Step::Finish(Ok(found(link, None))),
            Kind::Computed(compute) => {
                Step::Finish(call(link, compute).map(|value| found(link, value)))
            }
            Kind::Cached(source, _) => self.enter_cache(link, source).unwrap_or_else(fail),
            Kind::Cell(state) => self.enter_property(link, state).unwrap_or_else(fail),
            Kind::FlatMapped(source, _) => {
                self.note_choice(link, None);
                Step::Ask(source.clone())
            }
            Kind::Mapped(source, ..)
            | Kind::Zipped(source, ..)
            | Kind::OrElse(source, _)
            | Kind::BuiltBy(source, _) => Step::Ask(source.clone()),
        }
    }

    fn enter_cache(&mut self, link: &Link, source: &Link) -> Result<Step> {
        let claim = link.memo().is_none().then(|| Claim::take(link)).transpose()?;
        if let Some(memo) = link.memo() {
            return Ok(self.recall(link, &memo));
        }
        self.keep(link, claim);
        Ok(Step::Ask(source.clone()))
    }

    fn enter_property(&mut self, link: &Link, shared: &Mutex<State>) -> Result<Step> {
        let mut state = lock(shared);
        let final_lock = self.final_lock(&state).filter(|_| state.memo.is_none());
        let mut claim = None;
        if final_lock.is_some() {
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
        drop(state);
        self.keep(link, claim);
        let step = gathering.start();
        self.top().stage = Stage::Property(gathering);
        Ok(step)
    }

    /// The lock that this read leaves on the innermost frame's property.
    fn final_lock(&self, state: &State) -> Option<Lock> {
        let read = match &self.mode {
            Mode::Peek => return None,
            Mode::Finalize(origin) if self.frames.len() == 1 => {
                return Some(Lock::Finalized(origin.clone()));
            }
            Mode::Finalize(origin) => Some(origin.clone()),
            Mode::Read(origin) => origin.clone(),
        };
        Some(Lock::Read { asked: state.finalize_on_read.clone()?, read })
    }

    fn keep(&mut self, link: &Link, claim: Option<Claim>) {
        let Some(claim) = claim else { return };
        self.keepers += 1;
        self.top().keeper =
            Some(Keeper { link: link.clone(), first_lead: self.leads.len(), _claim: claim });
    }

    fn recall(&mut self, link: &Link, memo: &Memo) -> Step {
        self.note(Lead::Follow(link.clone()));
        Step::Finish(Ok(memo.answer.clone()))
    }

    fn resume(&mut self, answer: Answer) -> Step {
        if let Stage::Property(gathering) = &mut self.top().stage {
            return gathering.resume(answer);
        }
        let link = self.top().link.clone();
        let stage = mem::replace(&mut self.top().stage, Stage::Source);
        let answer = match (&link.kind, stage, answer) {
            (Kind::Mapped(_, _, transform), _, Answer::Present(value)) => {
                return Step::Finish(
                    call(&link, || transform(value)).map(|value| found(&link, value)),
                );
            }
            (Kind::FlatMapped(_, choose), Stage::Source, Answer::Present(value)) => {
                return call(&link, || Ok(choose(value)))
                    .map_or_else(fail, |chosen| self.follow(&link, chosen));
            }
            (_, Stage::Chosen, answer) => {
                self.open_choices -= 1;
                answer
            }
            (Kind::Zipped(_, right, _), Stage::Source, left @ Answer::Present(_))
            | (Kind::OrElse(_, right), Stage::Source, left @ Answer::Absent(_)) => {
                self.top().stage = Stage::Right(left);
                return Step::Ask(right.clone());
            }
            (Kind::Zipped(_, right, _) | Kind::OrElse(_, right), Stage::Source, left) => {
                self.note(Lead::Follow(right.clone()));
                left
            }
            (
                Kind::Zipped(_, _, pair),
                Stage::Right(Answer::Present(left)),
                Answer::Present(right),
            ) => Answer::Present(pair(left, right)),
            (_, Stage::Right(Answer::Absent(left)), Answer::Absent(right)) => {
                Answer::Absent(left.then(right))
            }
            (Kind::BuiltBy(_, producer), _, answer) => {
                self.note(Lead::Producer(Arc::clone(producer)));
                answer
            }
            (_, _, answer) => answer,
        };
        Step::Finish(Ok(answer))
    }

    fn follow(&mut self, link: &Link, chosen: Link) -> Step {
        self.open_choices += 1;
        if self.open_choices > MOST_CHOICES {
            return fail(messages::endless_choices(link).into());
        }
        self.note_choice(link, Some(&chosen));
        self.top().stage = Stage::Chosen;
        Step::Ask(chosen)
    }

    fn leave(&mut self, outcome: Result<Answer>) -> Step {
        let outcome = reads::close().map_or(outcome, |fault| Err(fault.into()));
        let Some(Frame { link, keeper, .. }) = self.frames.pop() else { mismatch() };
        match (&outcome, &keeper) {
            (Err(_), _) => self.blame.pass(&link),
            (Ok(answer), Some(keeper)) => {
                let leads = self.leads.split_off(keeper.first_lead);
                remember(&link, Arc::new(Memo { answer: answer.clone(), leads }));
                self.keepers -= 1;
                self.note(Lead::Follow(link));
            }
            (Ok(_), None) => {}
        }
        Step::Give(outcome)
    }

    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().unwrap_or_else(|| mismatch())
    }

    fn note(&mut self, lead: Lead) {
        if self.keepers > 0 {
            self.leads.push(lead);
        }
    }

    fn note_choice(&mut self, link: &Link, chosen: Option<&Link>) {
        if let Some(choices) = &mut self.choices {
            choices.insert(link.id(), (link.clone(), chosen.cloned()));
        }
    }
}

fn fail(error: crate::Error) -> Step {
    Step::Finish(Err(error))
}

fn found(link: &Link, value: Option<Shared>) -> Answer {
    value.map_or_else(|| Answer::Absent(Trail::ending_at(link)), Answer::Present)
}

fn remember(link: &Link, memo: Arc<Memo>) {
    match &link.kind {
        Kind::Cached(_, kept) => drop(kept.set(memo)),
        Kind::Cell(state) => {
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
