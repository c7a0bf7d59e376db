//! Binding the queue of pending rules.

use std::slice;
use std::sync::Arc;

use enhance_engine::secrecy::{type_may_gain_secrets, type_may_hold_secrets};
use enhance_runtime::names::is_element_name;
use enhance_runtime::problem::{Error, MOST_PROBLEMS, Problem, ProblemKind, Result};

use super::attach::{
    add_bound_rule, attach_rule, link_inputs, reject_second_creator, resolve_subject,
};
use super::imports::add_imported_element;
use super::late::record_type_uses;
use super::variables::bind_variables;
use crate::model::graph::advice::{add_subject_note, reader_note, with_plugin_notes};
use crate::model::graph::cycles::find_cycles;
use crate::model::graph::links::{MANY_PROBLEMS, Resolution, link_subject};
use crate::model::graph::store::{
    BindingRole, Creation, ElementId, ElementKind, Graph, Link, ModelElement, Pending, PendingKind,
    PendingRule, Phase,
};
use crate::model::rule::{Blueprint, RuleInfo, Stage};

/// Binds what is pending. What does not bind stays pending, since a later plugin may fix it.
pub fn bind(graph: &mut Graph) -> Result<()> {
    let mut problems = Vec::new();
    let mut queue = std::mem::take(&mut graph.binding.pending);
    for stub in &graph.binding.stubs {
        queue.retain(|pending| {
            let created = pending.element_to_create();
            !created.is_some_and(|(name, schema)| stub.replaces(&pending.info, name, schema))
        });
    }
    let new_elements = queue.iter().filter_map(Pending::element_to_create).count();
    graph.reserve(new_elements, queue.len());

    for pending in &queue {
        if let PendingKind::View(cast) = pending.kind {
            graph.add_view(cast);
        }
    }
    // Elements come first, so that a rule may be added before the one that creates its subject.
    for Pending { info, kind } in &mut queue {
        if let Err(problem) = create_top_level(graph, info, kind) {
            problems.push(problem);
        }
    }

    let mut with_new_inputs = Vec::new();
    for Pending { mut info, kind } in queue {
        graph.binding.limit_suggestions = problems.len() > MANY_PROBLEMS;
        let unbound = match kind {
            PendingKind::Service(_) | PendingKind::View(_) => None,
            PendingKind::Import(import) => {
                let creator = graph.find(&import.name).map(|id| &graph[id].creator);
                let is_added = creator.is_some_and(|creator| Arc::ptr_eq(creator, &info));
                (!is_added).then_some(PendingKind::Import(import))
            }
            PendingKind::Variables(variables, options) => {
                bind_variables(graph, &info, variables, options, &mut problems)
            }
            PendingKind::Rule(rule) if problems.len() > MOST_PROBLEMS && is_stray(graph, &rule) => {
                problems.push(Problem::omission(1));
                Some(PendingKind::Rule(rule))
            }
            PendingKind::Rule(rule) => {
                show_public_inputs(graph, &mut info, &rule);
                bind_rule(graph, &info, rule, &mut with_new_inputs, &mut problems)
                    .map(PendingKind::Rule)
            }
        };
        if let Some(kind) = unbound {
            graph.binding.pending.push(Pending { info, kind });
        }
    }
    graph.binding.limit_suggestions = false;

    // Containers and references add edges that `has_forward_input` does not cover.
    if graph.binding.has_forward_input || graph.has_started {
        for cycle in find_cycles(graph, &with_new_inputs, ElementId::FIRST) {
            if !graph.binding.cycles.contains(&cycle) {
                graph.binding.cycles.push(cycle);
            }
        }
    }
    problems.extend(graph.binding.cycles.iter().cloned());
    Error::check(with_plugin_notes(graph, problems))
}

/// Whether `rule` is for a top-level element that does not exist, and has no other mistake.
fn is_stray(graph: &Graph, rule: &PendingRule) -> bool {
    let is_unknown = |name: &str| is_element_name(name) && graph.find(name).is_none();
    matches!(rule.creation, Creation::None)
        && graph.root.is_none()
        && !rule.subject.is_optional
        && rule.inputs.is_empty()
        && rule.subject.path.as_deref().is_some_and(is_unknown)
}

/// A source hides the references of an element whose type it did not know. If that element has
/// been created since, and can hold no secret, problems may quote them.
fn show_public_inputs(graph: &Graph, info: &mut Arc<RuleInfo>, rule: &PendingRule) {
    if info.hides_inputs
        && let Ok(subject) = link_subject(graph, &rule.subject)
        && let schema = graph[subject.element].blueprint.schema
        && !type_may_hold_secrets(schema)
        && !type_may_gain_secrets(schema)
        && let Some(info) = Arc::get_mut(info)
    {
        info.hides_inputs = false;
    }
}

/// Adds the service, or the element that the rule creates, if any.
fn create_top_level(
    graph: &mut Graph,
    info: &Arc<RuleInfo>,
    kind: &mut PendingKind,
) -> Result<(), Problem> {
    match kind {
        PendingKind::Service(sealed) => {
            let blueprint = Blueprint { schema: sealed.schema, blank: None };
            let phase = Phase::Closed(Arc::clone(sealed));
            graph.push_element(ModelElement::new(
                Arc::clone(&sealed.path),
                blueprint,
                ElementKind::Service,
                Arc::clone(info),
                phase,
            ));
        }
        PendingKind::Rule(PendingRule { subject, creation, .. }) => {
            let Creation::Wanted { blueprint, ready, is_built_in } = creation else {
                return Ok(());
            };
            let name = subject.path.as_deref().unwrap_or_default();
            reject_second_creator(graph, name, info)?;
            let kind = if *is_built_in {
                ElementKind::BuiltIn { is_used: false }
            } else {
                ElementKind::TopLevel
            };
            let element = ModelElement::new(
                name.into(),
                *blueprint,
                kind,
                Arc::clone(info),
                Phase::Waiting(ready.take()),
            );
            *creation = Creation::Done(graph.push_element(element));
        }
        PendingKind::Import(import) => {
            reject_second_creator(graph, &import.name, info)?;
            add_imported_element(graph, import, info);
        }
        PendingKind::Variables(..) | PendingKind::View(_) => {}
    }
    Ok(())
}

/// Returns the rule if it does not bind. If it binds and has inputs, its element joins
/// `with_new_inputs`.
fn bind_rule(
    graph: &mut Graph,
    info: &Arc<RuleInfo>,
    rule: PendingRule,
    with_new_inputs: &mut Vec<ElementId>,
    problems: &mut Vec<Problem>,
) -> Option<PendingRule> {
    let subject = match rule.creation {
        // Creating its element failed, and that has been reported.
        Creation::Wanted { .. } => return Some(rule),
        Creation::Done(element) => {
            Ok((Link::to(element, rule.subject.origin.clone()), Resolution::Settled))
        }
        Creation::None => {
            link_subject(graph, &rule.subject).and_then(|link| resolve_subject(graph, link, info))
        }
    };
    let subject = match subject.map_err(|problem| add_subject_note(problem, info)) {
        Ok(subject) => Some(subject),
        Err(problem) if rule.subject.is_optional && problem.kind() == ProblemKind::Unbound => {
            graph.warnings.push(problem);
            return None;
        }
        Err(problem) => {
            problems.push(problem);
            None
        }
    };
    // The inputs are linked even without a subject, so that all mistakes are reported at once.
    let earlier_problems = problems.len();
    let inputs = link_inputs(graph, &rule.inputs, info, |_| true, problems);
    if let (Some(path), Stage::User | Stage::Arguments) = (&rule.subject.path, info.stage) {
        for problem in &mut problems[earlier_problems..] {
            *problem = problem.clone().with_note(reader_note(path));
        }
    }
    let (Some((subject, resolution)), Some(inputs)) = (subject, inputs) else { return Some(rule) };

    let element = subject.element;
    if !inputs.is_empty() {
        with_new_inputs.push(element);
        graph.binding.has_forward_input |= inputs.iter().any(|input| input.element >= element);
    }
    record_type_uses(graph, info, BindingRole::Subject, slice::from_ref(&rule.subject), element);
    record_type_uses(graph, info, BindingRole::Input, &rule.inputs, element);
    let id = add_bound_rule(graph, info, inputs, rule.action);
    if matches!(rule.creation, Creation::None) {
        graph[element].mark_used();
    }
    attach_rule(graph, id, subject, resolution, rule.subject.is_optional);
    None
}
