//! Closing an open element: its containers and references are filled in, and it is validated.

use std::sync::Arc;

use crate::node::Parts;
use enhance_engine::check::{add_origin_notes, check};
use enhance_engine::read::Sealed;
use enhance_engine::read::container_ops;
use enhance_engine::secrecy::may_hold_secrets;
use enhance_engine::write::Cursor;
use enhance_runtime::erased::mismatch;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::print_route;
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::secrecy::{Disclosure, Secrecy};

use super::advice::kind_name;
use super::element::Phase;
use super::job::guarded;
use super::link::Link;
use super::masking::secret_reference;
use super::run::{Run, Stop};
use super::{ElementId, Graph};
use crate::model::rule::{Action, Input, Inputs, Stage};

impl Graph {
    /// Closes an element all of whose needs have closed.
    pub(super) fn close(&mut self, id: ElementId) {
        let Phase::Open(mut parts) = std::mem::replace(&mut self[id].phase, Phase::Running) else {
            mismatch()
        };
        let mut problems = if self[id].is_plain { Vec::new() } else { self.fill(id, &mut parts) };
        let sealed = self.seal(id, *parts);
        if problems.is_empty() {
            let origin = &self[id].creator.label.origin;
            if let Err(panic) =
                guarded(|| check(sealed.view(), &sealed.path, origin, &mut problems))
            {
                let problem = Problem::new(
                    ProblemKind::Failed,
                    format!("validating `{}` panicked: {panic}", sealed.path),
                );
                problems.push(problem.with_path(&*sealed.path));
            }
            let place = |problem: Problem| {
                if problem.origin().is_none() {
                    problem.with_origin(origin.clone())
                } else {
                    problem
                }
            };
            problems = problems.into_iter().map(place).collect();
        }
        // A rule must not see a placeholder, but one refusal does not hide another.
        let is_due = problems.iter().all(|problem| problem.kind() == ProblemKind::Validation);
        #[cfg(feature = "cache")]
        let is_due = is_due && !self.is_validated(id);
        if is_due && self[id].steps.iter().any(|it| self[it.rule].info.stage == Stage::Validate) {
            let mut runs = self.runs(id, |stage| stage == Stage::Validate);
            runs.iter_mut().for_each(|run| problems.extend(validate(run, &sealed)));
            self.note_runs(id, runs);
        }
        self[id].phase = Phase::Closed(sealed);
        if !problems.is_empty() {
            self.fail(id, problems, Vec::new());
        }
        #[cfg(feature = "cache")]
        self.keep(id);
    }

    /// Its value may hold handles to its children, to what it refers to and to its rules' inputs.
    pub(super) fn seal(&self, id: ElementId, parts: Parts) -> Arc<Sealed> {
        let element = &self[id];
        if element.is_plain {
            return element.seal(parts, Vec::new());
        }
        let inputs = element.steps.iter().flat_map(|step| &self[step.rule].inputs);
        let links = element.references().iter().map(|(_, link)| link).chain(inputs);
        let needed = links.map(|link| link.element).chain(element.children());
        element.seal(parts, needed.filter_map(|id| self[id].sealed().cloned()).collect())
    }

    pub(super) fn closed(&self, elements: &[ElementId]) -> Vec<Arc<Sealed>> {
        elements.iter().filter_map(|id| self[*id].sealed().cloned()).collect()
    }

    fn fill(&self, id: ElementId, Parts { value, state, session }: &mut Parts) -> Vec<Problem> {
        let element = &self[id];
        let mut root =
            Cursor::root(&mut **value, element.blueprint.schema, state, session, &element.path)
                .inside(Secrecy::when(element.is_secret()));
        for container in element.containers() {
            root.follow(&container.route, &mut |mut cursor| {
                container_ops(container.shape)
                    .fill(cursor.value_mut(), self.closed(&container.children))
            });
        }
        let mut problems = Vec::new();
        for (route, link) in element.references() {
            root.follow(route, &mut |mut cursor| {
                let Shape::Scalar(ScalarKind::Reference(ops), _) = &cursor.schema().shape else {
                    return;
                };
                let target = self[link.element].sealed().filter(|_| link.rest.is_empty());
                if !target.is_some_and(|target| ops.resolve(cursor.value_mut(), target)) {
                    let path = print_route(&element.path, route);
                    let problem = self.wrong_target(&path, link, &kind_name(ops.target()));
                    let is_secret = cursor.view().secrecy.is_secret();
                    problems.push(if is_secret {
                        secret_reference(&problem, &path)
                    } else {
                        problem
                    });
                }
            });
        }
        problems
    }

    fn wrong_target(&self, reference: &str, link: &Link, wanted: &str) -> Problem {
        let target = self.path_of(link.element, &link.rest);
        let found = match link.rest.is_empty() {
            true => format!("is of type {}", self[link.element].blueprint.schema.name()),
            false => "is a property".to_owned(),
        };
        let message = format!("`{reference}` must name a {wanted} element, but `{target}` {found}");
        Problem::new(ProblemKind::WrongType, message)
            .with_path(reference)
            .with_origin(link.origin.clone())
    }
}

fn validate(run: &mut Run, sealed: &Arc<Sealed>) -> Vec<Problem> {
    let mut subject = Input::whole(Arc::clone(sealed));
    let outcome = run.timed(|run| {
        if let Some(inside) = &run.subject {
            let link = Link {
                element: ElementId(0),
                rest: inside.rest.clone(),
                wanted: inside.wanted,
                origin: inside.origin.clone(),
            };
            subject = Input::of(Arc::clone(sealed), &link)
                .map_err(|error| Stop::Unread(error.into_problems()))?;
        }
        run.read_inputs()?;
        let Action::Check(check) = &run.action else { return Ok(()) };
        check(&subject, &Inputs { inputs: &run.inputs, scope: &sealed.scope }).map_err(Stop::Failed)
    });
    let (view, path) = (subject.view(), print_route(&sealed.path, &subject.route));
    let reason = match outcome {
        Ok(()) => return Vec::new(),
        Err(Stop::Failed(reason)) => run.mask(reason, Some(sealed.view())),
        Err(stop) => return run.problems_of(stop, &path, Some(sealed.view())),
    };
    let problem = Problem::new(ProblemKind::Validation, format!("`{path}` is not valid: {reason}"));
    let origin = view.origin().unwrap_or_else(|| run.info.label.origin.clone());
    let problem = add_origin_notes(problem.with_origin(origin), view, &path, &reason);
    let problem = problem.with_note(format!("checked by {}", run.info.citation()));
    vec![problem.with_path(path).disclosing(Disclosure::of_value(may_hold_secrets(view)))]
}
