//! Failing an element, and reporting failures and warnings.

use std::collections::HashSet;

use enhance_engine::read::unstable_reads;
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result, capped};
use enhance_runtime::wording::listing;
use indexmap::IndexMap;

use super::advice::with_plugin_notes;
use super::links::descend;
use super::store::{ElementFailure, ElementId, Graph, ModelElement, Phase};
use crate::variables::{DeclaredNames, unmatched_variable};

/// Fails an element with problems of its own, or because of other elements that failed.
pub fn fail_element(
    graph: &mut Graph,
    id: ElementId,
    problems: Vec<Problem>,
    causes: Vec<ElementId>,
) {
    graph.has_started = true;
    let problems = with_plugin_notes(graph, problems);
    let causes: Vec<_> = causes.into_iter().map(|cause| root_cause(graph, cause)).collect();
    let culprit =
        causes.first().filter(|_| problems.is_empty()).map(|id| match &graph[*id].phase {
            Phase::Failed(failure) => failure.culprit.unwrap_or(*id),
            _ => *id,
        });
    let remains = match std::mem::replace(&mut graph[id].phase, Phase::Running) {
        Phase::Open(parts) => Some(graph.seal(id, *parts)),
        Phase::Closed(sealed) => Some(sealed),
        _ => None,
    };
    graph[id].phase =
        Phase::Failed(Box::new(ElementFailure { problems, causes, culprit, remains }));
}

/// Skips an element that only passed a failure on, so that requesting each element of a failed
/// chain stays linear.
fn root_cause(graph: &Graph, id: ElementId) -> ElementId {
    match &graph[id].phase {
        Phase::Failed(failure) if failure.problems.is_empty() && failure.causes.len() == 1 => {
            failure.causes[0]
        }
        _ => id,
    }
}

/// The problems behind the failure of `elements`, each once, causes first.
fn failure_problems(
    graph: &Graph,
    elements: impl IntoIterator<Item = ElementId>,
) -> Vec<(ElementId, &Problem)> {
    let mut seen = HashSet::new();
    let mut problems = Vec::new();
    for start in elements {
        let mut stack = vec![(start, false)];
        while let Some((id, are_causes_reported)) = stack.pop() {
            let Phase::Failed(failure) = &graph[id].phase else { continue };
            if are_causes_reported {
                problems.extend(failure.problems.iter().map(|problem| (id, problem)));
            } else if seen.insert(id) {
                stack.push((id, true));
                stack.extend(failure.causes.iter().rev().map(|cause| (*cause, false)));
            }
        }
    }
    // One rule on many elements can fail them all with the same message.
    let mut reported = HashSet::new();
    problems.retain(|(_, problem)| problem.omitted() > 0 || reported.insert(problem.to_string()));
    problems
}

/// Returns an error if any of `elements` has failed.
pub fn failures_of(graph: &Graph, elements: impl IntoIterator<Item = ElementId>) -> Result<()> {
    Error::check(
        failure_problems(graph, elements).into_iter().map(|(_, problem)| problem.clone()).collect(),
    )
}

/// A warning for each failure that kept the rules of other elements from running.
pub fn warnings_of_unchecked(graph: &Graph) -> Vec<Problem> {
    let mut unchecked: IndexMap<ElementId, Vec<&str>> = IndexMap::new();
    for (id, _) in graph.in_order() {
        if let Phase::Failed(failure) = &graph[id].phase
            && let (Some(culprit), None) = (failure.culprit, &failure.remains)
        {
            unchecked.entry(culprit).or_default().push(&graph[id].path);
        }
    }
    let warning = |(culprit, paths): (ElementId, Vec<&str>)| {
        let path = &*graph[culprit].path;
        let reason = if failed_on_path_into_it(&graph[culprit]) {
            format!("because of a wrong path into `{path}`")
        } else {
            format!("because `{path}` failed")
        };
        let message = format!("{} could not be checked, {reason}", listing(&paths, "and"));
        Problem::new(ProblemKind::Failed, message).with_path(path)
    };
    unchecked.into_iter().map(warning).collect()
}

/// Whether `element` failed only because a rule names something that its containers lack. The
/// mistake is then in that rule, and not in the element.
fn failed_on_path_into_it(element: &ModelElement) -> bool {
    let Phase::Failed(failure) = &element.phase else { return false };
    failure.problems.iter().all(|problem| {
        problem.kind() == ProblemKind::Unbound
            && strip_ancestor(problem.path(), &element.path).is_some()
    })
}

/// Why `requested` failed. A problem of some other element gets a note that connects the two.
pub fn failure_of(graph: &Graph, requested: ElementId) -> Error {
    let mut problems = Vec::new();
    for (id, problem) in failure_problems(graph, [requested]) {
        let is_inside = graph.lineage(id).any(|ancestor| ancestor == requested);
        let note = (!is_inside).then(|| {
            format!("`{}` cannot close because `{}` failed", graph[requested].path, graph[id].path)
        });
        problems.push(problem.clone().with_notes(note));
    }
    Error::from_problems(problems)
}

/// Adds a warning to an element that is being opened.
pub fn warn_on(graph: &mut Graph, owner: ElementId, warning: Problem) {
    match &mut graph[owner].phase {
        Phase::Open(parts) => parts.session.warnings.push(warning),
        _ => graph.warnings.push(warning),
    }
}

/// The warnings that belong to no element, and then each element's, in creation order.
pub fn all_warnings(graph: &Graph) -> Vec<Problem> {
    let of_element = |id: ElementId| match &graph[id].phase {
        Phase::Open(parts) => &parts.session.warnings[..],
        Phase::Closed(sealed) => &sealed.warnings[..],
        Phase::Failed(failure) => {
            failure.remains.as_ref().map_or(&[][..], |remains| &remains.warnings[..])
        }
        Phase::Waiting(_) | Phase::Running => &[],
    };
    let of_elements = graph.in_order().into_iter().flat_map(|(id, _)| of_element(id));
    let warnings = graph.warnings.iter().chain(of_elements).chain(&graph.unchecked);
    let mut warnings: Vec<_> = warnings.cloned().chain(unstable_inputs(graph)).collect();
    if warnings.iter().any(|warning| unmatched_variable(warning).is_some()) {
        let declared = declared_names(graph);
        warnings.retain(|warning| !declared.refutes(warning));
    }
    with_plugin_notes(graph, capped(warnings))
}

/// The environment variables that any element's properties name with `env`.
fn declared_names(graph: &Graph) -> DeclaredNames {
    let mut declared = DeclaredNames::default();
    for (id, _) in graph.in_order() {
        match graph[id].sealed().map(|sealed| sealed.view()).or(graph[id].open_view()) {
            Some(view) => declared.add_value(view),
            None => declared.add_type(graph[id].blueprint.schema),
        }
    }
    declared
}

/// A warning for each input that has been read from a deprecated or incubating property.
fn unstable_inputs(graph: &Graph) -> Vec<Problem> {
    let mut found = Vec::new();
    for rule in graph.rules() {
        for mut link in rule.inputs.iter().filter(|link| !link.rest.is_empty()).cloned() {
            let element = descend(graph, &mut link).ok().map(|_| &graph[link.element]);
            let Some((element, sealed)) = element.and_then(|own| Some((own, own.sealed()?))) else {
                continue;
            };
            for warning in unstable_reads(sealed.view(), &element.path, &link.rest) {
                let warning = warning.with_origin(link.origin.clone());
                found.push(((rule.info.sequence, warning.to_string()), warning));
            }
        }
    }
    // The order of the rules themselves depends on when their containers opened.
    found.sort_by(|(left, _), (right, _)| left.cmp(right));
    found.dedup_by(|(left, _), (right, _)| left == right);
    found.into_iter().map(|(_, warning)| warning).collect()
}
