//! Running the rules of one element. A job owns all that it touches, so it can run on any thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crate::node::Parts;
use crate::variables::write_item;
use enhance_engine::history::WriteKind;
use enhance_engine::read::View;
use enhance_engine::write::Session;
use enhance_engine::write::{Cursor, Wanted};
use enhance_runtime::data::Data;
use enhance_runtime::erased::Boxed;
use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ErasedCast, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Rank, State};
use enhance_runtime::wording::panic_text;

use super::ElementId;
use super::advice::too_early;
use super::element::Subject;
use super::run::{Run, RunResult, Stop};
use crate::model::rule::{Action, Blueprint, Inputs, RuleInfo, Stage};

/// The rules that open one element, with their closed inputs.
pub(super) struct Job {
    pub element: ElementId,
    pub path: Arc<str>,
    pub blueprint: Blueprint,
    pub cast: Option<ErasedCast>,
    pub is_secret: bool,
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
            let warned = parts.as_ref().map_or(0, |parts| parts.session.warnings.len());
            let stop = run.timed(|run| self.apply(run, &mut parts, is_inserted)).err();
            if let Some(parts) = &mut parts
                && (!parts.session.problems.is_empty() || parts.session.warnings.len() > warned)
            {
                problems.extend(self.take_problems(run, parts, warned));
            }
            // Refused writes do not stop the later rules, so that all of them are reported at once.
            if let Some(stop) = stop {
                let subject = parts.as_deref().map(|parts| self.view(parts));
                problems.extend(run.problems_of(stop, &self.path, subject));
                break;
            }
        }
        Done { element, parts, problems, runs }
    }

    /// Takes what a rule's writes have raised, and masks the warnings after the first `warned`.
    #[cold]
    fn take_problems(&self, run: &Run, parts: &mut Parts, warned: usize) -> Vec<Problem> {
        let problems = std::mem::take(&mut parts.session.problems);
        let warnings = parts.session.warnings.split_off(warned);
        let subject = self.view(parts);
        // Only Rust code can move a secret of the subject to another of its properties.
        let is_code = matches!(run.info.label.origin.place(), Place::Code(_));
        let mask = run.masker(Some(subject).filter(|_| is_code));
        let is_early = run.info.stage < Stage::Create
            && run.subject.as_ref().is_some_and(|it| {
                let is_extensible = |view: View<'_>| view.schema.enhancements().extensible;
                subject.locate(&it.rest).is_err_and(|miss| is_extensible(miss.at.view))
            });
        let explain = |problem| {
            let problem = in_rule(mask.problem(problem), &run.info);
            if is_early { too_early(problem, run.info.stage) } else { problem }
        };
        let problems = problems.into_iter().map(explain).collect();
        // The element may yet close, so the providers of its own secrets must stay unread.
        let mask = run.masker(None);
        let warnings: Vec<_> = warnings.into_iter().map(|it| mask.problem(it)).collect();
        parts.session.warnings.extend(warnings);
        problems
    }

    fn view<'a>(&self, parts: &'a Parts) -> View<'a> {
        let mut view = View::new(&*parts.value, self.blueprint.schema, &parts.state);
        view.secrecy = Secrecy::when(self.is_secret);
        view
    }

    fn cursor<'a>(&'a self, parts: &'a mut Parts) -> Cursor<'a> {
        let Parts { value, state, session } = parts;
        Cursor::root(&mut **value, self.blueprint.schema, state, session, &self.path)
            .with_cast(self.cast)
            .inside(Secrecy::when(self.is_secret))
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
                    write_item(&mut cursor, merge.0, &merge.1);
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
pub(in crate::model) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| panic_text(&*payload).to_owned())
}

/// Names the rule behind a problem. For a file or a variable, the problem's own place says more.
fn in_rule(problem: Problem, info: &RuleInfo) -> Problem {
    match info.label.origin.place() {
        Place::Code(_) => problem.with_note(format!("in {}", info.citation())),
        _ => problem,
    }
}
