//! Finding the element that a binding names, by path or by type.

use std::any::TypeId;

use enhance_runtime::path::{Segment, parse_path_or_report, print_path};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Schema;
use enhance_runtime::value::Value;
use enhance_runtime::wording::listing;

use super::advice::{PathSyntax, names_near, suggest_owners};
use super::probe::{PathTarget, may_hold, member_names, probe};
use super::store::{BindingRole, Container, ElementId, Graph, Link};
use crate::model::rule::{Binding, TypeRef};

/// How far a link could be resolved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resolution {
    /// To its element, or to a property of it.
    Settled,
    /// Into a container of its element, which has to open first.
    Contained,
    /// To something that may be a container. That is known once its element has opened.
    Uncertain,
}

/// Suggestions consider at most this many elements, so that many unbound rules stay linear.
const MOST_CANDIDATES: usize = 2_000;

/// After this many problems at once, they consider only [`FEW_CANDIDATES`].
pub const MANY_PROBLEMS: usize = 50;

const FEW_CANDIDATES: usize = 12;

fn most_candidates(graph: &Graph) -> usize {
    if graph.binding.limit_suggestions { FEW_CANDIDATES } else { MOST_CANDIDATES }
}

/// Links a subject to its top-level element. A service cannot be a subject.
pub fn link_subject(graph: &Graph, binding: &Binding) -> Result<Link, Problem> {
    link_binding(graph, binding, BindingRole::Subject, PathSyntax::Attribute)
}

/// Links an input to its top-level element or service.
pub fn link_input(graph: &Graph, binding: &Binding, syntax: PathSyntax) -> Result<Link, Problem> {
    let mut link = link_binding(graph, binding, BindingRole::Input, syntax)?;
    // An untyped input is read as a `Value`, so requesting one by path means the same.
    if let Some(wanted) = link.wanted
        && wanted.id() == TypeId::of::<Value>()
        && binding.path.is_some()
        && !(link.rest.is_empty() && graph[link.element].is_a(wanted))
    {
        link.wanted = None;
    }
    Ok(link)
}

#[inline]
fn link_binding(
    graph: &Graph,
    binding: &Binding,
    role: BindingRole,
    syntax: PathSyntax,
) -> Result<Link, Problem> {
    let found = match (&binding.path, binding.wanted) {
        (Some(path), _) => split_top_level(graph, path),
        (None, Some(wanted)) => {
            only_of_type(graph, wanted, role, syntax).map(|element| (element, Vec::new()))
        }
        (None, None) => split_top_level(graph, ""),
    };
    let (element, rest) =
        found.map_err(|problem| problem.with_origin(binding.origin.clone()).about_key())?;
    Ok(Link {
        element,
        rest,
        wanted: binding.wanted,
        origin: binding.origin.clone(),
        evaluation: binding.evaluation,
    })
}

/// The top-level element that `path` starts with, and the rest of the path.
#[inline]
fn split_top_level(graph: &Graph, path: &str) -> Result<(ElementId, Vec<Segment>), Problem> {
    if let Some(root) = graph.root {
        return Ok((root, parse_path_or_report(path)?));
    }
    if let Some(element) = graph.find(path).filter(|id| graph[*id].parent().is_none()) {
        return Ok((element, Vec::new()));
    }
    split_longer_path(graph, path)
}

fn split_longer_path(graph: &Graph, path: &str) -> Result<(ElementId, Vec<Segment>), Problem> {
    let mut rest = parse_path_or_report(path)?;
    let name = print_path(&[rest.remove(0)]);
    if let Some(element) = graph.find(&name) {
        return Ok((element, rest));
    }
    let (elements, index) = graph.top_level_names();
    let problem = Problem::new(ProblemKind::Unbound, format!("there is no element `{name}`"))
        .with_unknown_name(&name, names_near(graph, &name, elements, index), "elements");
    Err(suggest_owners(graph, problem, &name).with_path(path))
}

fn only_of_type(
    graph: &Graph,
    wanted: &TypeRef,
    role: BindingRole,
    syntax: PathSyntax,
) -> Result<ElementId, Problem> {
    let of_type = graph.of_type(wanted.id());
    let is_candidate = |id: &ElementId| role == BindingRole::Input || !graph[*id].is_service();
    // An import is often of the same type as the model's own element, which a plugin's rules mean.
    let has_own = of_type.iter().any(|id| is_candidate(id) && !graph[*id].is_imported());
    let is_eligible = |id: &ElementId| is_candidate(id) && !(has_own && graph[*id].is_imported());
    let mut found = of_type.iter().copied().filter(is_eligible);
    let problem = match (found.next(), found.next()) {
        (Some(only), None) => return Ok(only),
        (None, _) if !of_type.is_empty() => {
            let message = format!("{} is a service, which no rule can change", wanted.name());
            Problem::new(ProblemKind::Unbound, message)
                .with_help("take it as an input: a later parameter, by `&`")
        }
        (None, _) => {
            let name = wanted.name();
            let help = if name == "Model" {
                "a rule cannot take the model itself; mark the function `#[setup]`".to_owned()
            } else {
                format!(
                    "apply the plugin that creates one, or name a nested one by its path with {}",
                    syntax.example(wanted)
                )
            };
            let message = format!("there is no top-level element of type {name}");
            Problem::new(ProblemKind::Unbound, message).with_help(help)
        }
        (Some(first), Some(second)) => {
            let rivals =
                [first, second].into_iter().chain(found).filter(|id| !graph[*id].is_service());
            let paths: Vec<_> =
                rivals.take(most_candidates(graph)).map(|id| &graph[id].path).collect();
            let has_service = paths.len() == 1;
            let message = format!("the type {} is ambiguous", wanted.name());
            let rest = if has_service { ", and there is a service of it" } else { "" };
            Problem::new(ProblemKind::Ambiguous, message)
                .with_note(format!("elements of that type: {}{rest}", listing(&paths, "and")))
                .with_help(format!("name one by its path with {}", syntax.example(wanted)))
        }
    };
    Err(problem)
}

/// Moves `link` down into the containers that are open, and checks its path and its type as far as
/// they are known.
pub fn descend(graph: &Graph, link: &mut Link) -> Result<Resolution, Problem> {
    loop {
        let element = &graph[link.element];
        let schema = element.blueprint.schema;
        if link.rest.is_empty() {
            return match link.wanted {
                Some(wanted) if !element.is_a(wanted) => {
                    Err(wrong_type(graph, link, &schema.name(), wanted))
                }
                _ => Ok(Resolution::Settled),
            };
        }
        let resolution = match probe(schema, &link.rest) {
            _ if Some(link.element) == graph.root => Resolution::Contained,
            PathTarget::Property(property) => {
                return match link.wanted {
                    Some(wanted) if !may_hold(property, |held| element.reads_as(held, wanted)) => {
                        Err(wrong_type(graph, link, &property.name(), wanted))
                    }
                    _ => Ok(Resolution::Settled),
                };
            }
            PathTarget::Missing(owner, depth) => {
                return Err(no_such_property(graph, link, owner, depth));
            }
            PathTarget::Contained => Resolution::Contained,
            PathTarget::Uncertain => Resolution::Uncertain,
        };
        if !element.is_open {
            return Ok(resolution);
        }
        let Some(container) = element.container_of(&link.rest) else {
            return Ok(Resolution::Settled);
        };
        let depth = container.segments.len();
        link.element = graph
            .child(container, &link.rest[depth])
            .ok_or_else(|| no_such_child(graph, link, container))?;
        link.rest.drain(..=depth);
    }
}

/// The problem with a link whose first `depth` segments lead to an `owner` that lacks the next one.
fn no_such_property(graph: &Graph, link: &Link, owner: &'static Schema, depth: usize) -> Problem {
    let name = print_path(&link.rest[depth..=depth]);
    let owner_path = graph.path_of(link.element, &link.rest[..depth]);
    let message = format!("`{owner_path}` ({}) has no property `{name}`", owner.name());
    unbound(graph, link, message).with_unknown_name(&name, member_names(owner), "properties")
}

fn no_such_child(graph: &Graph, link: &Link, container: &Container) -> Problem {
    let depth = container.segments.len();
    let name = print_path(&link.rest[depth..=depth]);
    let names = names_near(graph, &name, &container.children, &container.names);
    let message = format!("`{}` has no element `{name}`", container.path);
    let problem = unbound(graph, link, message);
    match container.removal_of(&link.rest[depth]) {
        Some(removal) => problem.with_note(format!("it is removed at {}", removal.origin)),
        None => problem.with_unknown_name(&name, names, "elements"),
    }
}

fn unbound(graph: &Graph, link: &Link, message: String) -> Problem {
    Problem::new(ProblemKind::Unbound, message)
        .with_path(graph.path_of(link.element, &link.rest))
        .with_origin(link.origin.clone())
        .about_key()
}

fn wrong_type(graph: &Graph, link: &Link, actual: &str, wanted: &TypeRef) -> Problem {
    let path = graph.path_of(link.element, &link.rest);
    let mut problem = Problem::new(
        ProblemKind::WrongType,
        format!("`{path}` is of type {actual}, not {}", wanted.name()),
    );
    let siblings = graph[link.element]
        .parent()
        .into_iter()
        .flat_map(|parent| graph[parent].children())
        .take(most_candidates(graph));
    let fitting = graph
        .top_level()
        .take(most_candidates(graph))
        .chain(siblings)
        .filter(|id| graph[*id].is_a(wanted));
    let paths: Vec<_> = fitting.map(|id| &graph[id].path).collect();
    let element = &graph[link.element];
    if link.rest.is_empty() && !element.is_built_in() {
        problem = problem.with_note(format!("it is created by {}", element.creator.citation()));
    }
    if !paths.is_empty() {
        problem = problem.with_note(format!(
            "elements of type {}: {}",
            wanted.name(),
            listing(&paths, "and")
        ));
    }
    problem.with_path(path).with_origin(link.origin.clone()).about_key()
}

/// Rejects an input that names an extension that its element's rules did not add. An element that
/// has not opened yet may still gain it.
pub fn reject_missing_extension(graph: &Graph, link: &Link) -> Result<(), Problem> {
    let element = &graph[link.element];
    let view = element.open_view().or_else(|| Some(element.sealed()?.view()));
    match view.map(|view| view.locate(&link.rest)) {
        Some(Err(not_found)) if not_found.at.view.schema.enhancements().extensible => {
            Err(not_found.problem(&element.path).with_origin(link.origin.clone()))
        }
        _ => Ok(()),
    }
}
