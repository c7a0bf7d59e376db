//! Queueing rules, services and environment variables, and undoing that.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::data::Entry;
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::route::Route;
use enhance_runtime::schema::Schema;
use enhance_runtime::source::SourceOptions;

use super::late::{NewEntry, reject_ambiguous_type, reject_if_started, too_late};
use super::variables::{ENVIRONMENT, top_level_variable_names};
use crate::model::graph::store::ElementId;
use crate::model::graph::store::{
    Creation, Graph, Pending, PendingImport, PendingKind, PendingRule, Stub,
};
use crate::model::graph::variables::{ElementMatch, match_variable};
use crate::model::plugin_registry::RegistryMark;
use crate::model::rule::{Binding, Blueprint, Label, Rule, RuleInfo, Stage, seal_plain};
use crate::node::Parts;

/// How much had been added to a graph at one time.
pub struct Checkpoint {
    sequence: u32,
    types: usize,
    view_traits: usize,
    flattened: usize,
    warnings: usize,
    plugins: RegistryMark,
}

pub fn checkpoint(graph: &Graph) -> Checkpoint {
    Checkpoint {
        sequence: graph.binding.next_sequence,
        types: graph.types.len(),
        view_traits: graph.view_traits.len(),
        flattened: graph.flattened.len(),
        warnings: graph.warnings.len(),
        plugins: graph.plugins.mark(),
    }
}

/// Forgets what was added since `mark`, except for the rules that have been bound since.
pub fn roll_back(graph: &mut Graph, mark: Checkpoint) {
    graph.binding.pending.retain(|pending| pending.info.sequence < mark.sequence);
    graph.binding.stubs.retain(|stub| stub.sequence < mark.sequence);
    graph.environments.retain(|(info, _)| info.sequence < mark.sequence);
    graph.types.truncate(mark.types);
    graph.view_traits.truncate(mark.view_traits);
    graph.flattened.truncate(mark.flattened);
    graph.warnings.truncate(mark.warnings);
    graph.plugins.roll_back(mark.plugins);
}

/// Describes the next rule, which belongs to the plugin that is being applied.
pub fn new_rule_info(graph: &mut Graph, label: Label, stage: Stage) -> Arc<RuleInfo> {
    Arc::new(next_info(graph, label, stage))
}

fn next_info(graph: &mut Graph, label: Label, stage: Stage) -> RuleInfo {
    graph.binding.next_sequence += 1;
    RuleInfo {
        label,
        stage,
        plugin: graph.plugins.current.clone(),
        sequence: graph.binding.next_sequence - 1,
        hides_inputs: false,
    }
}

/// Queues a rule. `ready` is the value of an element that is inserted.
pub fn add_rule(graph: &mut Graph, rule: Rule, ready: Option<Box<Parts>>) -> Result<(), Problem> {
    let Rule { label, stage, subject, inputs, action, creates, hides_inputs } = rule;
    let info = Arc::new(RuleInfo { hides_inputs, ..next_info(graph, label, stage) });
    let creation = match creates {
        Some(blueprint) => {
            check_name(subject.path.as_deref().unwrap_or_default(), &subject.origin)?;
            reject_ambiguous_type(graph, blueprint.schema, NewEntry::Element, &subject.origin)?;
            Creation::Wanted { blueprint, ready, is_built_in: false }
        }
        None => Creation::None,
    };
    if creates.is_none() {
        check_path_syntax(&subject)?;
    }
    for input in &inputs {
        check_path_syntax(input)?;
    }
    if graph.has_started && creates.is_none() {
        reject_if_started(graph, &subject, &info)?;
    }
    graph.binding.pending.push(Pending {
        info,
        kind: PendingKind::Rule(PendingRule { subject, inputs, action, creation }),
    });
    Ok(())
}

/// Makes the rule that was queued last a stub, in place of any earlier stub of `path`.
pub fn add_stub(graph: &mut Graph, path: &str, schema: &'static Schema) {
    let sequence = graph.binding.next_sequence - 1;
    graph.binding.stubs.retain(|earlier| earlier.path != path);
    graph.binding.stubs.push(Stub { path: path.to_owned(), schema, sequence });
}

/// Checks only the syntax. Binding reports an unknown name, with suggestions.
fn check_path_syntax(binding: &Binding) -> Result<(), Problem> {
    if let Some(path) = binding.path.as_deref()
        && !is_element_name(path)
    {
        parse_path_or_report(path)
            .map_err(|problem| problem.with_origin(binding.origin.clone()))?;
    }
    Ok(())
}

/// Queues the creator of an element that every model has.
pub fn add_built_in(
    graph: &mut Graph,
    Rule { label, stage, subject, inputs, action, creates, .. }: Rule,
) {
    let creation = creates.map_or(Creation::None, |blueprint| Creation::Wanted {
        blueprint,
        ready: None,
        is_built_in: true,
    });
    let info = new_rule_info(graph, label, stage);
    graph.binding.pending.push(Pending {
        info,
        kind: PendingKind::Rule(PendingRule { subject, inputs, action, creation }),
    });
}

pub fn add_service(graph: &mut Graph, blueprint: Blueprint, value: Boxed, origin: Origin) {
    let sealed = Arc::new(seal_plain("".into(), value, blueprint.schema, graph.scope.clone()));
    let info = new_rule_info(graph, Label::at("model.service", origin), Stage::Create);
    graph.binding.pending.push(Pending { info, kind: PendingKind::Service(sealed) });
}

/// Queues the part of `sealed` at `route` as the read-only element `name`.
pub fn add_import(
    graph: &mut Graph,
    label: Label,
    name: &str,
    sealed: &Arc<Sealed>,
    route: Route,
) -> Result<(), Problem> {
    check_name(name, &label.origin)?;
    let schema = sealed.view().follow(&route).unwrap_or_else(|| mismatch()).schema;
    let import = PendingImport { name: name.into(), sealed: Arc::clone(sealed), route, schema };
    let info = new_rule_info(graph, label, Stage::Create);
    graph.binding.pending.push(Pending { info, kind: PendingKind::Import(Box::new(import)) });
    Ok(())
}

/// Queues environment variables, or none of them if one is for an element that has started.
pub fn add_variables(
    graph: &mut Graph,
    variables: Vec<Entry>,
    options: SourceOptions,
) -> Result<()> {
    let Some(first) = variables.first() else { return Ok(()) };
    let info = new_rule_info(graph, Label::at(ENVIRONMENT, first.item.origin.clone()), Stage::User);
    if graph.has_started {
        let names = top_level_variable_names(graph);
        let problem_if_late = |Entry { key, item }: &Entry| {
            let ElementMatch { element, .. } =
                match_variable(graph, &names, key, &item.origin).ok()?;
            (!graph[element].is_waiting()).then(|| too_late(graph, element, &info, &item.origin))
        };
        Error::check(variables.iter().filter_map(problem_if_late).collect())?;
    }
    graph.binding.pending.push(Pending { info, kind: PendingKind::Variables(variables, options) });
    Ok(())
}

pub fn reject_second_service(
    graph: &mut Graph,
    schema: &Schema,
    origin: Origin,
) -> Result<(), Problem> {
    if let Some(first) = service_creator(graph, schema) {
        let message = format!("there is already a service of type {}", schema.name());
        return Err(Problem::new(ProblemKind::Duplicate, message)
            .with_note(format!("it was added at {}", first.label.origin))
            .with_help("wrap one of them in a type of its own")
            .with_origin(origin));
    }
    reject_ambiguous_type(graph, schema, NewEntry::Service, &origin)
}

/// What added the service of this type, whether that is bound or pending.
fn service_creator<'g>(graph: &'g Graph, schema: &Schema) -> Option<&'g RuleInfo> {
    if let Some(id) = graph.of_type(schema.id()).iter().find(|id| graph[**id].is_service()) {
        return Some(&graph[*id].creator);
    }
    graph.binding.pending.iter().find_map(|pending| match &pending.kind {
        PendingKind::Service(service) if service.schema.id() == schema.id() => Some(&*pending.info),
        _ => None,
    })
}

/// A copy without the user's rules, if nothing is bound yet and every other rule can be repeated.
pub fn clone_for_docs(graph: &Graph) -> Option<Graph> {
    if graph.next_element_id() != ElementId::FIRST {
        return None;
    }
    let mut copy = Graph::new(graph.scope.clone());
    for pending in &graph.binding.pending {
        if !matches!(pending.info.stage, Stage::User | Stage::Arguments) {
            copy.binding.pending.push(pending.try_clone()?);
        }
    }
    copy.binding.next_sequence = graph.binding.next_sequence;
    copy.plugins = graph.plugins.clone();
    copy.types = graph.types.clone();
    copy.view_traits = graph.view_traits.clone();
    copy.flattened = graph.flattened.clone();
    Some(copy)
}

pub fn check_name(name: &str, origin: &Origin) -> Result<(), Problem> {
    if is_element_name(name) {
        return Ok(());
    }
    Err(Problem::new(
        ProblemKind::InvalidPath,
        format!("{name:?} cannot be the name of an element"),
    )
    .with_help(
        "a name starts with an ASCII letter or `_`, and goes on with letters, digits, `_` and `-`",
    )
    .with_path(name)
    .with_origin(origin.clone())
    .about_key())
}
