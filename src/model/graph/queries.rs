//! What a `Model` requests from its graph.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::Schema;

use super::advice::{PathSyntax, add_input_note, with_whole_path};
use super::binding::bind;
use super::cycles::find_cycles;
use super::failure::{failure_of, failures_of, warnings_of_unchecked};
use super::goals::{Goal, goal_of, is_lost, is_settled};
use super::links::{descend, link_input, link_subject, reject_missing_extension};
use super::producers::{ProducedProperty, produced_properties};
use super::running::{guarded_read, read_input};
use super::scheduling::{pursue, pursue_each};
use super::store::{ElementId, ElementKind, Graph, Link, ModelElement, Pending, PendingKind};
use crate::model::rule::{Binding, Input, Stage};

/// Opens each container on the way to the link's element, and then pursues `last_goal` for that
/// element: `Goal::Open` or `Goal::Close`.
fn reach_link(graph: &mut Graph, link: &mut Link, last_goal: fn(ElementId) -> Goal) -> Result<()> {
    descend(graph, link)?;
    loop {
        let goal = match goal_of(graph, link)? {
            Goal::Close(element) => last_goal(element),
            goal => goal,
        };
        let was_settled = is_settled(graph, goal);
        graph[goal.element()].mark_used();
        pursue(graph, goal);
        if is_lost(graph, goal) {
            return Err(failure_of(graph, goal.element()));
        }
        if was_settled || matches!(goal, Goal::Close(_)) {
            return Ok(());
        }
    }
}

/// Closes the element that `binding` leads into, and returns it with the rest of the path.
pub fn fetch_element(graph: &mut Graph, binding: &Binding) -> Result<(Arc<Sealed>, Vec<Segment>)> {
    fetch_link(graph, binding).map(|(sealed, link)| (sealed, link.rest))
}

fn fetch_link(graph: &mut Graph, binding: &Binding) -> Result<(Arc<Sealed>, Link)> {
    bind(graph)?;
    let mut link = link_input(graph, binding, PathSyntax::Attribute)?;
    reach_link(graph, &mut link, Goal::Close)?;
    let sealed =
        graph[link.element].sealed().cloned().ok_or_else(|| failure_of(graph, link.element))?;
    Ok((sealed, link))
}

/// Closes the element that `binding` leads into, and reads what it names.
pub fn fetch(graph: &mut Graph, binding: &Binding) -> Result<Input> {
    let (sealed, link) = fetch_link(graph, binding)?;
    guarded_read(|| graph.path_of(link.element, &link.rest), || read_input(sealed, &link))
}

/// The names in the `ModelMap` at `path`, or the top-level names for `""`.
pub fn names_at(graph: &mut Graph, path: &str, origin: &Origin) -> Result<Vec<String>> {
    bind(graph)?;
    if path.is_empty() {
        return Ok(graph.top_level().map(|id| graph[id].path.to_string()).collect());
    }
    let mut link = link_subject(graph, &Binding::untyped(path).written_at(origin.clone()))?;
    reach_link(graph, &mut link, Goal::Open)?;
    let containers = graph[link.element].containers().iter();
    let Some(container) = containers
        .filter(|container| container.shape.is_named)
        .find(|container| container.segments == link.rest)
    else {
        let problem = Problem::new(
            ProblemKind::WrongType,
            format!("`{path}` is not a `ModelMap`, so it has no names"),
        );
        return Err(problem.with_path(path).with_origin(origin.clone()).into());
    };
    Ok(container.children.iter().map(|id| graph[*id].name().to_owned()).collect())
}

/// Binds every rule, which opens the elements that have containers.
pub fn check_bindings(graph: &mut Graph) -> Result<()> {
    bind(graph)?;
    let owners: Vec<_> = graph.top_level().filter(|id| graph[*id].hides_targets()).collect();
    pursue_each(graph, owners.iter().copied().map(Goal::Open));
    failures_of(graph, owners.iter().copied().filter(|id| is_lost(graph, Goal::Open(*id))))?;
    // A link from one container into another can be followed only now that both are open.
    let mut problems = find_cycles(graph, &owners, ElementId::FIRST);
    for rule in graph.rules() {
        for mut input in rule.inputs.iter().cloned() {
            let found = descend(graph, &mut input);
            if let Err(problem) = found.and_then(|_| reject_missing_extension(graph, &input)) {
                problems.push(add_input_note(problem, &rule.info));
            }
        }
    }
    problems.extend(unknown_producers(graph));
    Error::check(problems)
}

/// A problem for each path given to `built_by` that names no element, at its first use.
fn unknown_producers(graph: &mut Graph) -> Vec<Problem> {
    let mut seen = HashSet::new();
    let mut problems = Vec::new();
    for ProducedProperty { owner, property, producer, origin } in produced_properties(graph) {
        if graph.find(&producer).is_some() || !seen.insert(producer.clone()) {
            continue;
        }
        let Some(owner) = graph.find(&owner) else { continue };
        let origin = origin.unwrap_or_else(|| graph[owner].creator.label.origin.clone());
        if let Err(problem) = find_producer(graph, &producer, origin) {
            let problem = with_whole_path(graph, problem, owner);
            problems.push(problem.with_note(format!("`{property}` is marked as built by it")));
        }
    }
    problems
}

/// Opens the containers on the way to `path`, but not the element itself.
fn find_producer(graph: &mut Graph, path: &str, origin: Origin) -> Result<(), Problem> {
    let mut link = link_subject(graph, &Binding::untyped(path).written_at(origin))?;
    while let goal @ Goal::Open(_) = goal_of(graph, &mut link)? {
        pursue(graph, goal);
        if is_lost(graph, goal) {
            return Ok(());
        }
    }
    if link.rest.is_empty() {
        return Ok(());
    }
    Err(Problem::new(ProblemKind::WrongType, format!("`{path}` is a property, not an element"))
        .with_help(format!("pass `{}` to `built_by`", graph[link.element].path))
        .with_path(path)
        .with_origin(link.origin))
}

/// The top-level elements that closing everything closes.
fn elements_to_close(graph: &Graph) -> Vec<ElementId> {
    graph
        .top_level()
        .filter(|id| !matches!(graph[*id].kind, ElementKind::BuiltIn { is_used: false }))
        .collect()
}

/// Closes or fails every element, and reports nothing.
pub fn close_each(graph: &mut Graph) {
    pursue_each(graph, elements_to_close(graph).into_iter().map(Goal::Close));
}

pub fn close_all(graph: &mut Graph) -> Result<()> {
    let mut problems = bind_for_closing(graph)?;
    close_each(graph);
    let elements = elements_to_close(graph);
    if elements.iter().any(|id| graph[*id].has_failed()) {
        graph.unchecked = warnings_of_unchecked(graph);
        if let Err(error) = failures_of(graph, elements) {
            problems.extend(error.into_problems());
        }
    }
    Error::check(problems)
}

#[cfg(feature = "parallel")]
pub fn close_all_parallel(graph: &mut Graph) -> Result<()> {
    bind_for_closing(graph)?;
    super::scheduling::close_in_rounds(graph, elements_to_close(graph));
    // The serial pass finishes what is left, reports any cycle, and puts all the problems in order.
    close_all(graph)
}

/// Binds, and returns as `Ok` the problems that need not stop closing: those of sources that name
/// an element that does not exist. No existing element misses a rule because of them. They stay
/// pending, so every `get` still fails.
fn bind_for_closing(graph: &mut Graph) -> Result<Vec<Problem>> {
    let Err(error) = bind(graph) else { return Ok(Vec::new()) };
    let is_stray = |Pending { info, kind }: &Pending| {
        matches!(info.stage, Stage::User | Stage::Arguments)
            && !matches!(info.label.origin.place(), Place::Code(_))
            && matches!(kind, PendingKind::Rule(rule) if link_subject(graph, &rule.subject).is_err())
    };
    let can_continue =
        graph.binding.cycles.is_empty() && graph.binding.pending.iter().all(is_stray);
    if can_continue { Ok(error.into_problems()) } else { Err(error) }
}

/// The type of the top-level element `name`, if a rule so far creates it.
pub fn schema_of(graph: &Graph, name: &str) -> Option<&'static Schema> {
    if let Some(id) = graph.find(name) {
        return Some(graph[id].blueprint.schema);
    }
    let mut to_create = graph.binding.pending.iter().filter_map(Pending::element_to_create);
    to_create.find(|(created, _)| *created == name).map(|(_, schema)| schema)
}

/// The names and types of the top-level elements that rules so far create. Imports are left out.
pub fn top_level_types(graph: &Graph) -> Vec<(String, &'static Schema)> {
    let own = graph.top_level().map(|id| &graph[id]).filter(|element| !element.is_imported());
    let created = own.map(|element| (&*element.path, element.blueprint.schema));
    let rules =
        graph.binding.pending.iter().filter(|pending| matches!(pending.kind, PendingKind::Rule(_)));
    // A second creator is reported when it is bound.
    let mut seen = HashSet::new();
    let all = created.chain(rules.filter_map(Pending::element_to_create));
    all.filter(|(name, _)| seen.insert(*name))
        .map(|(name, schema)| (name.to_owned(), schema))
        .collect()
}

/// Whether `path` leads into an element whose own rules have yet to run.
pub fn takes_rules_at(graph: &Graph, path: &[Segment]) -> bool {
    element_at(graph, path).is_some_and(|(element, _)| element.is_waiting())
}

pub fn type_name_at(graph: &Graph, path: &[Segment]) -> Option<Arc<str>> {
    let (element, _) = element_at(graph, path).filter(|(_, rest)| rest.is_empty())?;
    element.contained()?.type_name.clone()
}

/// The innermost existing element on `path`, and the rest of the path.
fn element_at<'g>(graph: &'g Graph, path: &[Segment]) -> Option<(&'g ModelElement, Vec<Segment>)> {
    let mut link = link_subject(graph, &Binding::untyped(print_path(path))).ok()?;
    descend(graph, &mut link).ok()?;
    Some((&graph[link.element], link.rest))
}
