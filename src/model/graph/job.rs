//! Running the rules of one element. A job owns all that it touches, so it can run on any thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use enhance_runtime::cursor::{Cursor, Wanted};
use enhance_runtime::data::Data;
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::names::is_element_name;
use enhance_runtime::node::Parts;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::wording::panic_text;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::read::View;
use enhance_runtime::schema::{ErasedCast, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::session::{Session, WriteKind};
use enhance_runtime::state::{Rank, State};

use super::element::{Phase, Subject};
use super::run::{Run, RunResult, Stop};
use super::{ElementId, Graph, RuleId};
use crate::model::rule::{Action, Blueprint, Input, Inputs, RuleInfo, Stage};

/// The rules that open one element, with their closed inputs.
pub(super) struct Job {
    pub element: ElementId,
    pub path: Arc<str>,
    pub blueprint: Blueprint,
    pub cast: Option<ErasedCast>,
    pub scope: Scope,
    /// The value of an inserted element.
    pub ready: Option<Box<Parts>>,
    pub created_at: Origin,
    pub runs: Vec<Run>,
}

/// A job that has run.
pub(super) struct Done {
    pub element: ElementId,
    /// `None` where the value could not even be made.
    pub parts: Option<Box<Parts>>,
    pub problems: Vec<Problem>,
    pub runs: Vec<Run>,
}

impl Graph {
    /// The job that opens an element whose inputs have all closed, unless the cache has opened it.
    pub(super) fn start(&mut self, id: ElementId) -> Option<Job> {
        let job = self.prepare(id);
        #[cfg(feature = "cache")]
        if let Some(restored) = self.restore(&job) {
            self.install(restored);
            return None;
        }
        Some(job)
    }

    fn prepare(&mut self, id: ElementId) -> Job {
        self.has_started = true;
        self.order_steps(id);
        let runs = self.runs(id, |stage| stage != Stage::Validate);
        let scope = self.scope.clone();
        let element = &mut self[id];
        let Phase::Waiting(ready) = std::mem::replace(&mut element.phase, Phase::Running) else {
            mismatch()
        };
        Job {
            element: id,
            path: Arc::clone(&element.path),
            blueprint: element.blueprint,
            cast: element.contained().and_then(|it| it.cast),
            scope,
            ready,
            created_at: element.creator.label.origin.clone(),
            runs,
        }
    }

    fn order_steps(&mut self, id: ElementId) {
        let mut steps = std::mem::take(&mut self[id].steps);
        steps.sort_by_key(|step| self.order_of(step.rule));
        self[id].steps = steps;
    }

    /// Requests share the sequence of the rule that made them, and were bound in the order made.
    pub(super) fn order_of(&self, rule: RuleId) -> (Stage, u32) {
        (self[rule].info.stage, self[rule].info.sequence)
    }

    pub(super) fn runs(&mut self, id: ElementId, is_due: fn(Stage) -> bool) -> Vec<Run> {
        let due = self[id].steps.iter().filter(|step| is_due(self[step.rule].info.stage));
        let mut runs = Vec::with_capacity(due.count());
        for step in 0..self[id].steps.len() {
            let rule = self[id].steps[step].rule;
            if !is_due(self[rule].info.stage) {
                continue;
            }
            let links = &self[rule].inputs;
            let (mut inputs, mut unread) = (Vec::with_capacity(links.len()), Vec::new());
            for (position, link) in links.iter().enumerate() {
                let sealed = self[link.element].sealed().unwrap_or_else(|| mismatch());
                if !link.is_all_of(sealed) {
                    unread.push((position, link.clone()));
                }
                inputs.push(Input::whole(Arc::clone(sealed)));
            }
            let (info, subject) =
                (Arc::clone(&self[rule].info), self[id].steps[step].subject.clone());
            runs.push(Run {
                step,
                info,
                action: self[rule].action.take(),
                subject,
                inputs,
                unread,
                result: RunResult::NotRun,
            });
        }
        runs
    }

    /// Takes a job's result back into the graph.
    pub(super) fn install(&mut self, Done { element: id, parts, problems, runs }: Done) {
        self.note_runs(id, runs);
        if let Some(parts) = parts {
            self[id].phase = Phase::Open(parts);
        }
        if problems.is_empty() { self.open(id) } else { self.fail(id, problems, Vec::new()) }
    }

    pub(super) fn note_runs(&mut self, id: ElementId, runs: Vec<Run>) {
        for run in runs.into_iter().rev() {
            match (run.result, run.subject) {
                (RunResult::Took(elapsed), _) => {
                    self[id].steps[run.step].elapsed = Some(elapsed.into())
                }
                (RunResult::Deferred, Some(subject)) => {
                    let rule = self[id].steps.remove(run.step).rule;
                    self[rule].action = run.action;
                    self[id].nested_mut().deferred.push((rule, *subject));
                }
                _ => {}
            }
        }
    }
}

impl Job {
    pub fn run(mut self) -> Done {
        let (element, mut runs) = (self.element, std::mem::take(&mut self.runs));
        let is_inserted = self.ready.is_some();
        let mut parts = match guarded(|| self.start()) {
            Ok(parts) => parts,
            Err(panic) => {
                let problem = Problem::new(
                    ProblemKind::Failed,
                    format!("making `{}` panicked: {panic}", self.path),
                );
                let problems = vec![problem.with_path(&*self.path).with_origin(self.created_at)];
                return Done { element, parts: None, problems, runs };
            }
        };
        let mut problems = Vec::new();
        for run in &mut runs {
            let stop = run.timed(|run| self.apply(run, &mut parts, is_inserted)).err();
            if let Some(parts) = &mut parts {
                problems.extend(
                    parts.session.problems.drain(..).map(|problem| in_rule(problem, &run.info)),
                );
            }
            // Refused writes do not stop the later rules, so that all of them are reported at once.
            if let Some(stop) = stop {
                let subject = parts
                    .as_ref()
                    .map(|parts| View::new(&*parts.value, self.blueprint.schema, &parts.state));
                problems.extend(run.problems_of(stop, &self.path, subject));
                break;
            }
        }
        Done { element, parts, problems, runs }
    }

    fn cursor<'a>(&'a self, parts: &'a mut Parts) -> Cursor<'a> {
        let Parts { value, state, session } = parts;
        Cursor::root(&mut **value, self.blueprint.schema, state, session, &self.path)
            .with_cast(self.cast)
    }

    /// The value before any rule, unless the element's creator is to produce it.
    fn start(&mut self) -> Option<Box<Parts>> {
        let inserted = self.ready.take();
        let is_inserted = inserted.is_some();
        let mut parts = inserted.or_else(|| Some(self.parts_around((self.blueprint.blank?)())))?;
        parts.session.history = Some(Vec::new());
        let mut cursor = self.cursor(&mut parts);
        if is_inserted {
            cursor.record(WriteKind::Set)
        } else {
            cursor.initialise()
        }
        let properties = self.blueprint.schema.properties().iter().enumerate();
        for (position, _) in properties.filter(|(_, it)| it.options().is_element_name) {
            if let Some(name) = self.path.rsplit('.').next().filter(|name| is_element_name(name)) {
                cursor.write_field(position, Data::Value(name.into()).at(self.created_at.clone()));
            }
        }
        Some(parts)
    }

    fn parts_around(&self, value: Boxed) -> Box<Parts> {
        Box::new(Parts {
            value,
            state: State::default(),
            session: Session::new(self.scope.clone()),
        })
    }

    fn apply(
        &self,
        run: &mut Run,
        parts: &mut Option<Box<Parts>>,
        is_inserted: bool,
    ) -> Result<(), Stop> {
        run.read_inputs()?;
        let scope = parts.as_ref().map_or(&self.scope, |parts| &parts.session.scope).clone();
        let inputs = Inputs { inputs: &run.inputs, scope: &scope };
        let parts = match (parts, &run.action) {
            (parts, Action::Produce(produce)) => {
                *parts = Some(self.parts_around(produce(&inputs).map_err(Stop::Failed)?));
                return Ok(());
            }
            (None, _) | (_, Action::Nothing | Action::Check(_)) => return Ok(()),
            (Some(parts), _) => parts,
        };
        parts.session.actor = Some(Arc::clone(&run.info) as _);
        parts.session.rank = match run.info.stage {
            Stage::Arguments => Rank::Argument,
            // An inserted node's creator has already run, and `defaults` must lose to it.
            Stage::Defaults if is_inserted => Rank::Convention,
            _ => Rank::Set,
        };
        let mut cursor = self.cursor(parts);
        let mut ending = Ok(());
        let mut write = |mut cursor: Cursor<'_>| {
            ending = match std::mem::replace(&mut run.action, Action::Nothing) {
                Action::Write(write) => write(cursor, &inputs),
                Action::WriteOnce(write) => write(cursor, &inputs),
                Action::Merge(merge) => {
                    cursor.write(merge.0, &merge.1);
                    Ok(())
                }
                _ => Ok(()),
            };
        };
        match run.subject.as_deref() {
            None => write(cursor),
            Some(subject)
                if cursor
                    .view()
                    .locate(&subject.rest)
                    .is_err_and(|miss| miss.at.view.schema.is_container()) =>
            {
                run.result = RunResult::Deferred;
            }
            Some(Subject { rest, wanted, origin, .. }) => {
                cursor.visit_path(
                    rest,
                    wanted.map_or(ANYTHING, |it| it.wanted),
                    origin,
                    &mut write,
                );
            }
        }
        ending.map_err(Stop::Failed)
    }
}

/// The subject of an untyped rule. An option is not one, so that it is filled first.
const ANYTHING: Wanted = Wanted {
    test: |view| !matches!(view.schema.shape, Shape::Optional(..) | Shape::Wrapper(_)),
    full_name: || "value that a block can configure",
};

/// Runs user code, and gives the text of its panic if it has one.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| panic_text(&*payload).to_owned())
}

/// Names the rule behind a problem. For a file or a variable, the problem's own place says more.
fn in_rule(problem: Problem, info: &RuleInfo) -> Problem {
    match info.label.origin.place() {
        Place::Code(_) => problem.with_note(format!("in {}", info.citation())),
        _ => problem,
    }
}
