//! Rejecting what is added too late, after the model has been queried.

use std::any::TypeId;
use std::sync::Arc;

use enhance_engine::read::CastChain;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Schema;

use crate::model::graph::links::{descend, link_subject};
use crate::model::graph::store::{BindingRole, ElementId, Graph, Phase, TypeUse};
use crate::model::rule::{Binding, RuleInfo};

const TOO_LATE: &str = "apply and load everything before asking the model for an element";

/// What is being added, with a type that a rule may already have bound to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NewEntry {
    Element,
    Service,
}

/// Rejects a rule whose subject has already run its rules.
pub fn reject_if_started(graph: &Graph, subject: &Binding, info: &RuleInfo) -> Result<(), Problem> {
    let Ok(mut link) = link_subject(graph, subject) else { return Ok(()) };
    match descend(graph, &mut link) {
        _ if graph[link.element].is_waiting() => Ok(()),
        Ok(_) => Err(too_late(graph, link.element, info, &subject.origin)),
        // An open container accepts no new elements, so a name that it lacks stays unknown.
        Err(problem) => Err(match graph[link.element].container_of(&link.rest) {
            Some(_) => problem.with_note(format!("it is too late to create one: {TOO_LATE}")),
            None => problem,
        }),
    }
}

pub fn too_late(graph: &Graph, element: ElementId, info: &RuleInfo, origin: &Origin) -> Problem {
    let path = &graph[element].path;
    let is_imported = graph[element].is_imported();
    let state = match graph[element].phase {
        _ if is_imported => "is imported and read-only",
        Phase::Failed(_) => "has already failed",
        Phase::Closed(_) => "has already closed",
        _ => "was closed to changes when its own rules ran",
    };
    let message = format!("`{path}` {state}, so it takes no more rules");
    // The location of a file, a variable or an argument already identifies the rule.
    let has_name = matches!(origin.place(), Place::Code(_)) || info.plugin.is_some();
    let note = has_name.then(|| format!("the rule is {}", info.citation()));
    Problem::new(ProblemKind::Locked, message)
        .with_notes(note)
        .with_help(if is_imported {
            "configure it in the model that it comes from"
        } else {
            TOO_LATE
        })
        .with_path(&**path)
        .with_origin(origin.clone())
        .about_key()
}

/// Remembers which of a rule's `bindings` are by type alone, for [`reject_ambiguous_type`].
#[inline]
pub fn record_type_uses(
    graph: &mut Graph,
    rule: &Arc<RuleInfo>,
    role: BindingRole,
    bindings: &[Binding],
    element: ElementId,
) {
    for binding in bindings {
        if let (None, Some(wanted)) = (&binding.path, binding.wanted) {
            let type_use = TypeUse { rule: Arc::clone(rule), role, element };
            graph.binding.type_uses.entry(wanted.id()).or_default().push(type_use);
        }
    }
}

/// Rejects a second element or service of a type that a rule has bound to, if that rule has yet to
/// run. Had it been added earlier, the rule would have been ambiguous.
pub fn reject_ambiguous_type(
    graph: &mut Graph,
    schema: &Schema,
    entry: NewEntry,
    origin: &Origin,
) -> Result<(), Problem> {
    if graph.binding.type_uses.is_empty() {
        return Ok(());
    }
    reject_rival(graph, schema.id(), schema, entry, origin)?;
    let views = graph.views().filter(|_| entry == NewEntry::Element);
    for cast in CastChain::iter(views.as_deref()).filter(|cast| cast.concrete == schema.id()) {
        reject_rival(graph, cast.view, schema, entry, origin)?;
    }
    Ok(())
}

/// `bound_type` is `schema`'s own type, or a view of it.
fn reject_rival(
    graph: &mut Graph,
    bound_type: TypeId,
    schema: &Schema,
    entry: NewEntry,
    origin: &Origin,
) -> Result<(), Problem> {
    let Some(mut uses) = graph.binding.type_uses.remove(&bound_type) else { return Ok(()) };
    uses.retain(|type_use| !graph[type_use.element].is_finished());
    let uses = graph.binding.type_uses.entry(bound_type).or_insert(uses);
    // A service cannot be a subject, so it competes only for inputs.
    let is_affected =
        |type_use: &&TypeUse| entry == NewEntry::Element || type_use.role == BindingRole::Input;
    let Some(affected) = uses.iter().find(is_affected) else { return Ok(()) };
    let message = format!("a second {} would make that type ambiguous", schema.name());
    Err(Problem::new(ProblemKind::Ambiguous, message)
        .with_note(format!("{} has bound to the first by its type", affected.rule.citation()))
        .with_help("have that rule name the one that it means by its path")
        .with_origin(origin.clone()))
}
