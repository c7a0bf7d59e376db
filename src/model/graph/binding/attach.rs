//! The steps of binding one rule, which top-level rules and rules from containers share.

use std::sync::Arc;

use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;

use super::late::too_late;
use crate::model::graph::advice::{PathSyntax, add_input_note, with_creation_note};
use crate::model::graph::links::{Resolution, descend, link_input};
use crate::model::graph::probe::is_undecided;
use crate::model::graph::store::{Contents, Graph, InnerSubject, Link, RuleId, Step};
use crate::model::rule::{Action, Binding, RuleInfo, Stage};

pub fn reject_second_creator(graph: &Graph, path: &str, second: &RuleInfo) -> Result<(), Problem> {
    let Some(first) = graph.find(path) else { return Ok(()) };
    Err(Problem::new(ProblemKind::Duplicate, format!("`{path}` is created twice"))
        .with_note(format!("first by {}", graph[first].creator.citation()))
        .with_note(format!("then by {}", second.citation()))
        .with_help("give one of them another name, or have it configure the element instead")
        .with_path(path)
        .with_origin(second.label.origin.clone())
        .about_key())
}

/// Resolves a subject as far as it leads, and checks that its element can accept the rule.
pub fn resolve_subject(
    graph: &Graph,
    mut link: Link,
    info: &RuleInfo,
) -> Result<(Link, Resolution), Problem> {
    let reach = descend(graph, &mut link)
        .map_err(|problem| with_creation_note(graph, problem, &link, info))?;
    let element = &graph[link.element];
    if !element.is_waiting() {
        return Err(too_late(graph, link.element, info, &link.origin));
    }
    let is_unmanaged = matches!(element.blueprint.schema.shape, Shape::Opaque);
    let help = match link.wanted {
        _ if !is_unmanaged => return Ok((link, reach)),
        None => {
            "only a Rust rule that takes it as `&mut T` can change it; to let users set it, create it \
             with a rule that takes `&mut Dsl<T>` and returns nothing"
        }
        Some(_) if info.stage < Stage::Create => {
            "it does not exist before its creator has run, so use a `mutate` rule"
        }
        Some(_) => return Ok((link, reach)),
    };
    let message = format!(
        "`{}` is an unmanaged {}, which this cannot write to",
        element.path,
        element.blueprint.schema.name()
    );
    let problem =
        Problem::new(ProblemKind::WrongType, message).with_help(help).with_path(&*element.path);
    Err(problem.with_origin(link.origin).about_key())
}

/// Links all of a rule's inputs, or reports each one that does not exist. Only the links that pass
/// `should_descend` are checked below their top-level element.
pub fn link_inputs(
    graph: &Graph,
    inputs: &[Binding],
    info: &RuleInfo,
    should_descend: impl Fn(&Link) -> bool,
    problems: &mut Vec<Problem>,
) -> Option<Vec<Link>> {
    let mut links = Vec::with_capacity(inputs.len());
    for input in inputs {
        let linked = link_input(graph, input, PathSyntax::of(info)).and_then(|mut link| {
            if should_descend(&link) {
                descend(graph, &mut link)?;
            }
            Ok(link)
        });
        match linked {
            Ok(link) => links.push(link),
            Err(problem) => problems.push(add_input_note(problem, info)),
        }
    }
    (links.len() == inputs.len()).then_some(links)
}

pub fn add_bound_rule(
    graph: &mut Graph,
    info: &Arc<RuleInfo>,
    inputs: Vec<Link>,
    action: Action,
) -> RuleId {
    let id = graph.push_rule(Arc::clone(info), inputs, action);
    for position in 0..graph[id].inputs.len() {
        watch_input(graph, id, position);
    }
    id
}

/// Marks an input's element as used. If the input may lie in one of that element's containers,
/// arranges for it to be checked when the element opens.
pub fn watch_input(graph: &mut Graph, rule: RuleId, position: usize) {
    let link = &graph[rule].inputs[position];
    let element = link.element;
    let may_lead_on =
        !link.rest.is_empty() && is_undecided(graph[element].blueprint.schema, &link.rest);
    graph[element].mark_used();
    if may_lead_on && !graph[element].is_open && graph.contents_of(element) == Contents::Elements {
        graph[element].nested_mut().watchers.push((rule, position));
    }
}

/// Puts a rule on the element that its subject lies in. A subject inside a container is deferred
/// until that element opens.
pub fn attach_rule(
    graph: &mut Graph,
    rule: RuleId,
    Link { element, rest, wanted, origin, .. }: Link,
    resolution: Resolution,
    is_optional: bool,
) {
    let subject = InnerSubject { rest, wanted, origin, is_optional };
    if resolution == Resolution::Contained {
        return graph[element].nested_mut().deferred.push((rule, subject));
    }
    let subject = (!subject.rest.is_empty()).then(|| Box::new(subject));
    graph[element].steps.push(Step { rule, subject, elapsed: None });
}
