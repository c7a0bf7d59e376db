//! Running the rules that open one element. A job owns all that it touches.

use std::sync::Arc;

use enhance_engine::history::WriteKind;
use enhance_engine::model_id::ModelId;
use enhance_engine::read::{CastChain, View};
use enhance_engine::write::{Cursor, Session, Wanted};
use enhance_runtime::conversion::PathHandling;
use enhance_runtime::data::Data;
use enhance_runtime::erased::Boxed;
use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Problem, ProblemKind, Result, capped};
use enhance_runtime::schema::Shape;
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Rank, State};

use super::guard::guarded;
use super::rule_run::{RuleRun, RuleStop, RunResult};
use crate::model::graph::advice::too_early;
use crate::model::graph::store::{ElementId, InnerSubject};
use crate::model::rule::{Action, Blueprint, Inputs, RuleInfo, Stage};
use crate::node::Parts;
use crate::variables::write_item;

/// The rules that open one element, with their closed inputs.
pub struct Job {
    pub element: ElementId,
    pub model: Option<ModelId>,
    pub path: Arc<str>,
    pub blueprint: Blueprint,
    pub cast: Option<Arc<CastChain>>,
    pub secrecy: Secrecy,
    pub paths: PathHandling,
    pub scope: Scope,
    /// The value of an inserted element.
    pub ready: Option<Box<Parts>>,
    pub created_at: Origin,
    pub runs: Vec<RuleRun>,
}

pub struct FinishedJob {
    pub element: ElementId,
    /// `None` if there is no value, because constructing or producing it failed.
    pub parts: Option<Box<Parts>>,
    pub problems: Vec<Problem>,
    pub runs: Vec<RuleRun>,
}

impl Job {
    pub fn run(mut self) -> FinishedJob {
        let element = self.element;
        let mut runs = std::mem::take(&mut self.runs);
        let is_inserted = self.ready.is_some();
        let mut parts = match guarded(|| self.start()) {
            Ok(parts) => parts,
            Err(panic) => {
                let problem = Problem::new(
                    ProblemKind::Failed,
                    format!("making `{}` panicked: {panic}", self.path),
                );
                let problems = vec![problem.with_path(&*self.path).with_origin(self.created_at)];
                return FinishedJob { element, parts: None, problems, runs };
            }
        };
        let mut problems = Vec::new();
        for run in &mut runs {
            let earlier_warnings = parts.as_ref().map_or(0, |parts| parts.session.warnings.len());
            let stop = run.timed(|run| self.apply(run, &mut parts, is_inserted)).err();
            if let (Some(RuleStop::Unread(_)), Some(parts)) = (&stop, &mut parts) {
                // These come from writing the null that replaced an input which failed on demand.
                parts.session.problems.clear();
            }
            if let Some(parts) = &mut parts
                && (!parts.session.problems.is_empty()
                    || parts.session.warnings.len() > earlier_warnings)
            {
                problems.extend(self.take_problems(run, parts, earlier_warnings));
            }
            // Rejected writes do not stop the later rules, so that all of them are reported at once.
            if let Some(stop) = stop {
                let subject = parts.as_deref().map(|parts| self.view(parts));
                problems.extend(run.problems_of(stop, &self.path, subject));
                break;
            }
        }
        if let Some(parts) = &mut parts {
            self.cursor(parts).clear_incomplete_groups();
        }
        FinishedJob { element, parts, problems, runs }
    }

    /// Takes the problems of a rule's writes, and masks secrets in them and in the rule's warnings.
    #[cold]
    fn take_problems(
        &self,
        run: &RuleRun,
        parts: &mut Parts,
        earlier_warnings: usize,
    ) -> Vec<Problem> {
        let problems = capped(std::mem::take(&mut parts.session.problems));
        let warnings = parts.session.warnings.split_off(earlier_warnings);
        let subject = self.view(parts);
        // Only Rust code can move a secret of the subject to another of its properties.
        let is_code = matches!(run.info.label.origin.place(), Place::Code(_));
        let mask = run.masker(Some(subject).filter(|_| is_code));
        let is_early = run.info.stage < Stage::Create
            && run.subject.as_ref().is_some_and(|inner| {
                let is_extensible = |view: View<'_>| view.schema.enhancements().extensible;
                subject.locate(&inner.rest).is_err_and(|not_found| is_extensible(not_found.at.view))
            });
        let explain = |problem| {
            let problem = add_running_rule_note(mask.problem(problem), &run.info);
            if is_early { too_early(problem, run.info.stage) } else { problem }
        };
        let problems = problems.into_iter().map(explain).collect();
        // The element may yet close, so the providers of its own secrets must stay unread.
        let mask = run.masker(None);
        let warnings: Vec<_> = warnings.into_iter().map(|warning| mask.problem(warning)).collect();
        parts.session.warnings.extend(warnings);
        problems
    }

    fn view<'a>(&self, parts: &'a Parts) -> View<'a> {
        let mut view = View::new(&*parts.value, self.blueprint.schema, &parts.state);
        view.secrecy = self.secrecy;
        view
    }

    fn cursor<'a>(&'a self, parts: &'a mut Parts) -> Cursor<'a> {
        let Parts { value, state, session } = parts;
        Cursor::root(&mut **value, self.blueprint.schema, state, session, &self.path)
            .with_cast(self.cast.as_deref())
            .inside(self.secrecy)
            .with_paths(self.paths)
    }

    /// The value before any rule, unless the element's creator is to produce it.
    fn start(&mut self) -> Option<Box<Parts>> {
        let inserted = self.ready.take();
        let is_inserted = inserted.is_some();
        let mut parts = inserted.or_else(|| Some(self.parts_around((self.blueprint.blank?)())))?;
        parts.session.history = Some(Vec::new());
        parts.session.model = self.model;
        let mut cursor = self.cursor(&mut parts);
        if is_inserted {
            cursor.record(WriteKind::Set)
        } else {
            cursor.initialise()
        }
        let properties = self.blueprint.schema.properties().iter().enumerate();
        for (position, _) in properties.filter(|(_, property)| property.options().is_element_name) {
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
        run: &mut RuleRun,
        parts: &mut Option<Box<Parts>>,
        is_inserted: bool,
    ) -> Result<(), RuleStop> {
        run.read_inputs()?;
        let scope = parts.as_ref().map_or(&self.scope, |parts| &parts.session.scope).clone();
        let inputs = Inputs { inputs: &run.inputs, scope: &scope };
        let parts = match (parts, &run.action) {
            (parts, Action::Produce(produce)) => {
                *parts = Some(self.parts_around(produce(&inputs).map_err(RuleStop::Failed)?));
                return Ok(());
            }
            (None, _) | (_, Action::Nothing | Action::Check(_)) => return Ok(()),
            (Some(parts), _) => parts,
        };
        parts.session.actor = Some(Arc::clone(&run.info) as _);
        // The rank is what lets an argument beat a `finalize` rule: see `scheduling`.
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
                    .is_err_and(|not_found| not_found.at.view.schema.is_container()) =>
            {
                run.result = RunResult::Deferred;
            }
            Some(InnerSubject { rest, wanted, origin, .. }) => {
                cursor.visit_path(
                    rest,
                    wanted.map_or(ANYTHING, |type_ref| type_ref.wanted),
                    origin,
                    &mut write,
                );
            }
        }
        ending.map_err(RuleStop::Failed)
    }
}

/// Matches the subject of an untyped rule. It skips options and wrappers, so that an empty option is
/// filled and the rule configures its content.
const ANYTHING: Wanted = Wanted {
    test: |view| !matches!(view.schema.shape, Shape::Optional(..) | Shape::Wrapper(_)),
    full_name: || "value that a block can configure",
};

/// Names the rule that caused a problem. For a file or a variable, the problem's location says more.
fn add_running_rule_note(problem: Problem, info: &RuleInfo) -> Problem {
    match info.label.origin.place() {
        Place::Code(_) => problem.with_note(format!("in {}", info.citation())),
        _ => problem,
    }
}
