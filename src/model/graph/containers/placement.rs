//! Binding the rules that point into containers, once the children exist.

use std::any::TypeId;
use std::collections::HashSet;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Problem, ProblemKind};

use crate::model::graph::advice::{add_input_note, add_subject_note, reader_note};
use crate::model::graph::binding::{
    attach_rule, link_inputs, record_type_uses, resolve_subject, watch_input,
};
use crate::model::graph::failure::warn_on;
use crate::model::graph::links::{MANY_PROBLEMS, descend};
use crate::model::graph::probe::{PathTarget, may_hold, member_names, probe};
use crate::model::graph::store::{
    BindingRole, ContainerId, ElementId, Graph, InnerSubject, Link, RuleId,
};
use crate::model::request::{Body, RuleSet, Selection};
use crate::model::rule::{Binding, Rule, RuleInfo, Stage};

/// A rule that waits until all the children of its element exist.
pub enum Postponed {
    /// One rule for the selected children.
    Rule { container: ContainerId, selection: Selection, info: Arc<RuleInfo>, body: Body },
    /// The rules of a `#[rules]` type, with subjects relative to each selected child.
    Scoped {
        container: ContainerId,
        selection: Selection,
        requester: Arc<RuleInfo>,
        rules: RuleSet,
    },
    /// A source's write to one child. If it is optional, a missing child is only a warning.
    Data {
        container: ContainerId,
        child: Segment,
        info: Arc<RuleInfo>,
        body: Body,
        is_optional: bool,
    },
    /// The rule that creates a child.
    Creator { child: ElementId, body: Body },
}

/// Binds the rules that were postponed while the children of `owner` were created.
pub fn bind_postponed(
    graph: &mut Graph,
    owner: ElementId,
    postponed: Vec<Postponed>,
    problems: &mut Vec<Problem>,
) {
    // A `#[rules]` type applies to an element once, however often it is requested.
    let mut applied: HashSet<(TypeId, ElementId)> = HashSet::new();
    for rule in postponed {
        let (subjects, info, body, is_optional) = match rule {
            Postponed::Creator { child, body } => {
                let subject = Link::to(child, body.label.origin.clone());
                (vec![subject], Arc::clone(&graph[child].creator), body, false)
            }
            Postponed::Rule { container, selection, info, body } => {
                let subjects = select_subjects(graph, container, &selection, &body.label.origin);
                (subjects, info, body, false)
            }
            Postponed::Data { container, child, info, body, is_optional } => {
                let selection = Selection::Named(vec![child], None);
                let subjects = select_subjects(graph, container, &selection, &body.label.origin);
                (subjects, info, body, is_optional)
            }
            Postponed::Scoped { container, selection, requester, rules } => {
                let mut scopes = select_subjects(graph, container, &selection, &rules.origin);
                scopes.retain_mut(|scope| match descend(graph, scope) {
                    Ok(_) => rules.id.is_none_or(|id| applied.insert((id, scope.element))),
                    Err(problem) => {
                        problems.push(add_subject_note(problem, &requester));
                        false
                    }
                });
                bind_scoped(graph, owner, scopes, &requester, rules.rules, problems);
                continue;
            }
        };
        if let Some(rule) = bind_body(graph, owner, &info, body, problems) {
            for subject in subjects {
                place_rule(graph, rule, subject, is_optional, problems);
            }
        }
    }
}

/// Resolves the subjects and the inputs of other rules that waited for this element to open.
pub fn bind_awaiting(graph: &mut Graph, id: ElementId, problems: &mut Vec<Problem>) {
    for (rule, InnerSubject { rest, wanted, origin, is_optional }) in
        std::mem::take(&mut graph[id].nested_mut().deferred)
    {
        place_rule(
            graph,
            rule,
            Link { rest, wanted, ..Link::to(id, origin) },
            is_optional,
            problems,
        );
    }
    for (rule, position) in std::mem::take(&mut graph[id].nested_mut().watchers) {
        let mut link = graph[rule].inputs[position].clone();
        match descend(graph, &mut link) {
            Ok(_) => {
                graph[rule].inputs[position] = link;
                watch_input(graph, rule, position);
            }
            Err(problem) => {
                // Finding the reader takes a search, so only the first problems name it.
                let reader = (problems.len() < MANY_PROBLEMS).then(|| reader_of(graph, rule));
                let problem = add_input_note(problem, &graph[rule].info);
                problems.push(problem.with_notes(reader.flatten().map(reader_note)));
            }
        }
    }
}

/// The path of the first element that `rule` is on.
fn reader_of(graph: &Graph, rule: RuleId) -> Option<&str> {
    let mut elements = graph.in_order().into_iter().map(|(id, _)| &graph[id]);
    let reader = elements.find(|element| element.steps.iter().any(|step| step.rule == rule))?;
    Some(&reader.path)
}

/// Puts a bound rule on its subject.
fn place_rule(
    graph: &mut Graph,
    rule: RuleId,
    subject: Link,
    is_optional: bool,
    problems: &mut Vec<Problem>,
) {
    let info = Arc::clone(&graph[rule].info);
    if goes_with_its_subject(graph, &subject, &info) {
        return;
    }
    let owner = subject.element;
    graph.binding.limit_suggestions = problems.len() > MANY_PROBLEMS;
    match resolve_subject(graph, subject, &info).map_err(|problem| add_subject_note(problem, &info))
    {
        Ok((link, resolution)) => attach_rule(graph, rule, link, resolution, is_optional),
        Err(problem) if is_optional && problem.kind() == ProblemKind::Unbound => {
            warn_on(graph, owner, problem)
        }
        Err(problem) => problems.push(problem),
    }
}

/// Whether `rule` configures an element that another rule removes, and so is dropped. A user's rule
/// that comes after the removal is not, since it is a mistake that the user can fix.
fn goes_with_its_subject(graph: &Graph, subject: &Link, rule: &RuleInfo) -> bool {
    let Some(container) = graph[subject.element].container_of(&subject.rest) else { return false };
    let name = &subject.rest[container.segments.len()];
    let Some(removal) = container.removal_of(name) else { return false };
    let is_users = matches!(rule.stage, Stage::User | Stage::Arguments);
    let is_earlier = (rule.stage, rule.sequence) < (removal.rule.stage, removal.rule.sequence);
    graph.child(container, name).is_none()
        && rule.sequence != removal.rule.sequence
        && (is_earlier || !is_users)
}

/// Links the inputs of a request's rule, and adds the rule to the graph.
fn bind_body(
    graph: &mut Graph,
    owner: ElementId,
    info: &Arc<RuleInfo>,
    body: Body,
    problems: &mut Vec<Problem>,
) -> Option<RuleId> {
    let top_level = graph.lineage(owner).last();
    // Whether another element's container is open yet is a matter of scheduling, so an input
    // into one is checked only when the rule needs it.
    let should_descend = |link: &Link| link.rest.is_empty() || Some(link.element) == top_level;
    let inputs = link_inputs(graph, &body.inputs, info, should_descend, problems)?;
    record_type_uses(graph, info, BindingRole::Input, &body.inputs, owner);
    for link in &inputs {
        graph[link.element].mark_used();
    }
    Some(graph.push_rule(Arc::clone(info), inputs, body.action))
}

/// The subjects that a selection names.
fn select_subjects(
    graph: &Graph,
    container_id: ContainerId,
    selection: &Selection,
    origin: &Origin,
) -> Vec<Link> {
    let container = graph.container(container_id);
    let link = |element, rest, wanted| Link { rest, wanted, ..Link::to(element, origin.clone()) };
    match selection {
        Selection::Named(path, wanted) => {
            vec![link(container_id.owner, [&container.segments[..], path].concat(), *wanted)]
        }
        Selection::All(wanted) => {
            let children = container
                .children
                .iter()
                .filter(|id| wanted.is_none_or(|wanted| graph[**id].is_a(wanted)));
            children.map(|id| link(*id, Vec::new(), None)).collect()
        }
    }
}

fn bind_scoped(
    graph: &mut Graph,
    owner: ElementId,
    scopes: Vec<Link>,
    requester: &RuleInfo,
    rules: Vec<Rule>,
    problems: &mut Vec<Problem>,
) {
    for Rule { label, stage, subject, inputs, action, creates, .. } in rules {
        let info = requester.delegate(label.clone(), stage);
        if creates.is_some() {
            let message =
                format!("{} creates an element, so it cannot be applied to one", info.title());
            let problem = Problem::new(ProblemKind::Unsupported, message)
                .with_help("move the `#[model]` function to a plugin of its own");
            problems.push(problem.with_origin(label.origin));
            continue;
        }
        let Some(rule) = bind_body(graph, owner, &info, Body { label, inputs, action }, problems)
        else {
            continue;
        };
        for scope in &scopes {
            let rest = [scope.rest.clone(), scoped_path(graph, scope, &subject)].concat();
            place_rule(
                graph,
                rule,
                Link {
                    rest,
                    wanted: subject.wanted,
                    ..Link::to(scope.element, subject.origin.clone())
                },
                false,
                problems,
            );
        }
    }
}

/// The path of a scoped rule's subject below `scope`. A subject by type is the element itself, or
/// else the element's only property of that type.
fn scoped_path(graph: &Graph, scope: &Link, subject: &Binding) -> Vec<Segment> {
    let element = &graph[scope.element];
    match (&subject.path, subject.wanted) {
        (Some(path), _) => parse_path(path).unwrap_or_default(),
        (None, Some(wanted)) if !element.is_a(wanted) => {
            let schema = element.blueprint.schema;
            let holds_wanted = |name: &&str| {
                let path = [Segment::Key((*name).to_owned())];
                matches!(probe(schema, &path), PathTarget::Property(found) if may_hold(found, |held| element.reads_as(held, wanted)))
            };
            let fitting: Vec<_> = member_names(schema).into_iter().filter(holds_wanted).collect();
            if let [only] = fitting[..] { vec![Segment::Key(only.to_owned())] } else { Vec::new() }
        }
        (None, _) => Vec::new(),
    }
}
