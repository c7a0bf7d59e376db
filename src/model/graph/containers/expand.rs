//! Expanding all the containers of one element.

use std::sync::OnceLock;

use enhance_runtime::path::parse_path;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::builder::ContainerBuilder;
use super::order::sort_children;
use super::placement::{bind_awaiting, bind_postponed};
use super::requests::create_children;
use super::survey::FoundContainer;
use crate::model::graph::cycles::find_cycles;
use crate::model::graph::store::{Container, ContainerId, ElementId, Graph};

/// Containers that nest deeper than this can only come from a type that creates itself.
const DEEPEST: usize = 64;

/// Creates the children of an element's containers, binds the rules that waited for them, and marks
/// the element as open.
pub fn expand_containers(
    graph: &mut Graph,
    id: ElementId,
    containers: Vec<FoundContainer>,
) -> Vec<Problem> {
    let first_child = graph.next_element_id();
    let mut problems = Vec::new();
    let mut postponed = Vec::new();
    for FoundContainer { route, below, path, shape, secrecy, paths, requests } in containers {
        let position = graph[id].nested_mut().containers.push(Container {
            route,
            segments: parse_path(&below).unwrap_or_default(),
            path,
            shape,
            secrecy,
            paths,
            children: Vec::new(),
            order: Vec::new(),
            names: OnceLock::new(),
            removed: Default::default(),
        });
        let container = ContainerId { owner: id, position };
        create_children(
            ContainerBuilder::new(graph, container, &mut postponed, &mut problems),
            requests,
        );
    }
    graph[id].is_open = true;
    if graph[id].children().next().is_some() && graph.lineage(id).count() > DEEPEST {
        return vec![endless_problem(graph, id)];
    }
    bind_postponed(graph, id, postponed, &mut problems);
    // Until now, postponed rules have named children by their positions in creation order.
    for position in 0..graph[id].containers().len() {
        problems.extend(sort_children(graph, ContainerId { owner: id, position }));
    }
    if graph[id].is_awaited() {
        bind_awaiting(graph, id, &mut problems);
    }
    graph.binding.limit_suggestions = false;
    let children: Vec<_> = graph[id].children().collect();
    problems.extend(find_cycles(graph, &children, first_child));
    problems
}

/// Reports a type that creates itself, and records it so that its other copies stop at once.
fn endless_problem(graph: &mut Graph, id: ElementId) -> Problem {
    let schema = graph[id].blueprint.schema;
    graph.self_creating_types.push((schema.id(), id));
    let message = format!(
        "each {} creates another one inside itself, so it would be built forever",
        schema.name()
    );
    Problem::new(ProblemKind::Cycle, message)
        .with_note(format!(
            "containers nest at most {DEEPEST} deep; this one was created by {}",
            graph[id].creator.citation()
        ))
        .with_help("remove the default or the rule that creates it")
        .with_path(&*graph[id].path)
        .with_origin(graph[id].creator.label.origin.clone())
}
