//! Closing an open element: its containers and references are filled in, and it is validated.

use std::sync::Arc;

use enhance_engine::check::{add_origin_notes, check};
use enhance_engine::read::{Sealed, container_ops};
use enhance_engine::secrecy::may_hold_secrets;
use enhance_engine::write::Cursor;
use enhance_runtime::erased::{Erased, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Route, print_route};
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::secrecy::Disclosure;

use super::advice::{kind_name, secret_reference};
#[cfg(feature = "cache")]
use super::caching::is_validated;
#[cfg(feature = "cache")]
use super::caching::store_in_cache;
use super::failure::fail_element;
use super::running::{
    RuleRun, RuleStop, guarded, prepare_runs, read_input, record_runs, whole_input,
};
use super::store::{ElementId, Graph, GraphPurpose, Link, Phase};
use crate::model::rule::{Action, Inputs, Stage};
use crate::node::Parts;

/// Closes an element whose needs have all closed.
pub fn close_element(graph: &mut Graph, id: ElementId) {
    let Phase::Open(mut parts) = std::mem::replace(&mut graph[id].phase, Phase::Running) else {
        mismatch()
    };
    let mut problems =
        if graph[id].is_plain { Vec::new() } else { fill_handles(graph, id, &mut parts) };
    let sealed = graph.seal(id, *parts);
    if problems.is_empty() {
        problems = check_properties(&sealed, &graph[id].creator.label.origin);
    }
    // After any other problem the value may hold a placeholder, which no rule must see. After a
    // failed validator the rules still run, so that all validation problems are reported at once.
    let is_due = problems.iter().all(|problem| problem.kind() == ProblemKind::Validation);
    let is_due = is_due && graph.purpose == GraphPurpose::Use;
    #[cfg(feature = "cache")]
    let is_due = is_due && !is_validated(graph, id);
    if is_due && graph[id].steps.iter().any(|step| graph[step.rule].info.stage == Stage::Validate) {
        let mut runs = prepare_runs(graph, id, |stage| stage == Stage::Validate);
        for run in &mut runs {
            problems.extend(validate(run, id, &sealed));
        }
        record_runs(graph, id, runs);
    }
    graph[id].phase = Phase::Closed(sealed);
    if !problems.is_empty() {
        fail_element(graph, id, problems, Vec::new());
    }
    #[cfg(feature = "cache")]
    store_in_cache(graph, id);
}

/// Runs the checks that the element's type declares. A problem with no origin gets `created_at`.
fn check_properties(sealed: &Sealed, created_at: &Origin) -> Vec<Problem> {
    let mut problems = Vec::new();
    if let Err(panic) = guarded(|| check(sealed.view(), &sealed.path, created_at, &mut problems)) {
        let message = format!("validating `{}` panicked: {panic}", sealed.path);
        problems.push(Problem::new(ProblemKind::Failed, message).with_path(&*sealed.path));
    }
    let with_origin = |problem: Problem| match problem.origin() {
        Some(_) => problem,
        None => problem.with_origin(created_at.clone()),
    };
    problems.into_iter().map(with_origin).collect()
}

/// Puts the closed children into the containers, and the closed targets into the references.
fn fill_handles(graph: &Graph, id: ElementId, parts: &mut Parts) -> Vec<Problem> {
    let element = &graph[id];
    let mut root = element.cursor(parts);
    for container in element.containers() {
        root.follow(&container.route, &mut |mut cursor| {
            let children = graph.closed_values(&container.children);
            container_ops(container.shape).fill(
                cursor.value_mut(),
                children,
                container.ordered_names(),
            )
        });
    }
    let mut problems = Vec::new();
    for references in element.references().chunk_by(|left, right| left.0 == right.0) {
        root.follow(&references[0].0, &mut |cursor| {
            problems.extend(resolve_references(graph, id, cursor, references));
        });
    }
    problems
}

/// Points the reference at `cursor`, or each one in the set at `cursor`, at its closed target.
fn resolve_references(
    graph: &Graph,
    owner: ElementId,
    mut cursor: Cursor<'_>,
    references: &[(Route, Link)],
) -> Vec<Problem> {
    let schema = cursor.schema();
    let set = if let Shape::List(set) = &schema.shape { Some(set) } else { None };
    let reference_type = set.map_or(schema, |set| (set.element)());
    let Shape::Scalar(ScalarKind::Reference(ops), _) = &reference_type.shape else {
        return Vec::new();
    };
    let is_secret = cursor.view().secrecy.is_secret();
    let mut problems = Vec::new();
    let mut resolve = |reference: &mut Erased, (route, link): &(Route, Link)| {
        let target = graph[link.element].sealed().filter(|_| link.rest.is_empty());
        if !target.is_some_and(|target| ops.resolve(reference, target)) {
            let path = print_route(&graph[owner].path, route);
            let problem = wrong_target(graph, &path, link, &kind_name(ops.target()));
            problems.push(if is_secret { secret_reference(&problem, &path) } else { problem });
        }
    };
    if let Some(set) = set {
        // A set's elements cannot be changed in place. The survey listed them sorted by path.
        let mut elements = set.ops.drain(cursor.value_mut());
        let mut by_path: Vec<_> = elements.iter_mut().map(|element| &mut **element).collect();
        by_path.sort_unstable_by(|left, right| ops.path(&**left).cmp(ops.path(&**right)));
        for (element, reference) in by_path.into_iter().zip(references) {
            resolve(element, reference);
        }
        set.ops.extend(cursor.value_mut(), set.ops.build(elements));
    } else {
        resolve(cursor.value_mut(), &references[0]);
    }
    problems
}

fn wrong_target(graph: &Graph, reference: &str, link: &Link, wanted: &str) -> Problem {
    let target = graph.path_of(link.element, &link.rest);
    let found = if link.rest.is_empty() {
        format!("is of type {}", graph[link.element].blueprint.schema.name())
    } else {
        "is a property".to_owned()
    };
    let message = format!("`{reference}` must name a {wanted} element, but `{target}` {found}");
    Problem::new(ProblemKind::WrongType, message)
        .with_path(reference)
        .with_origin(link.origin.clone())
}

/// Runs one validation rule on `element`, whose value is `sealed`.
fn validate(run: &mut RuleRun, element: ElementId, sealed: &Arc<Sealed>) -> Vec<Problem> {
    let mut subject = whole_input(Arc::clone(sealed));
    let outcome = run.timed(|run| {
        if let Some(inside) = &run.subject {
            let link = Link {
                rest: inside.rest.clone(),
                wanted: inside.wanted,
                ..Link::to(element, inside.origin.clone())
            };
            subject = read_input(Arc::clone(sealed), &link)
                .map_err(|error| RuleStop::Unread(error.into_problems()))?;
        }
        run.read_inputs()?;
        let Action::Check(check) = &run.action else { return Ok(()) };
        check(&subject, &Inputs { inputs: &run.inputs, scope: &sealed.scope })
            .map_err(RuleStop::Failed)
    });
    let view = subject.view();
    let path = print_route(&sealed.path, &subject.route);
    let reason = match outcome {
        Ok(()) => return Vec::new(),
        Err(RuleStop::Failed(reason)) => run.mask(reason, Some(sealed.view())),
        Err(stop) => return run.problems_of(stop, &path, Some(sealed.view())),
    };
    let problem = Problem::new(ProblemKind::Validation, format!("`{path}` is not valid: {reason}"));
    let origin = view.origin().unwrap_or_else(|| run.info.label.origin.clone());
    let problem = add_origin_notes(problem.with_origin(origin), view, &path, &reason);
    let problem = problem.with_note(format!("checked by {}", run.info.citation()));
    vec![problem.with_path(path).disclosing(Disclosure::of_value(may_hold_secrets(view)))]
}
