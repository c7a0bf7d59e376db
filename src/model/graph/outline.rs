//! Describing the graph as plain data.

use std::sync::Arc;

use super::running::order_of;
use super::store::{ElementId, Graph, Phase, Step};
use crate::model::outline::{Condition, ElementOutline, InputOutline, Outline, RuleOutline};
use crate::model::rule::RuleInfo;

pub fn outline_of(graph: &Graph) -> Outline {
    Outline {
        scope: graph.scope.clone(),
        elements: graph
            .in_order()
            .into_iter()
            .map(|(id, depth)| outline_element(graph, id, depth))
            .collect(),
        types: graph.types.clone(),
        plugins: graph.plugins.outline(),
    }
}

/// The paths of the inputs of `rule`, which is one of those of the element at `path`.
pub fn inputs_of(graph: &Graph, path: &str, rule: &RuleInfo) -> Vec<String> {
    let Some(id) = graph.find(path) else { return Vec::new() };
    let step = graph[id].steps.iter().find(|step| std::ptr::eq(&*graph[step.rule].info, rule));
    let inputs = step.map(|step| outline_rule(graph, id, step).inputs).unwrap_or_default();
    inputs.into_iter().map(|input| input.path).collect()
}

fn outline_element(graph: &Graph, id: ElementId, depth: usize) -> ElementOutline {
    let element = &graph[id];
    let mut steps: Vec<_> = element.steps.iter().collect();
    steps.sort_by_key(|step| order_of(graph, step.rule));
    ElementOutline {
        path: Arc::clone(&element.path),
        depth,
        schema: element.blueprint.schema,
        is_built_in: element.is_built_in(),
        is_imported: element.is_imported(),
        is_flattened: graph.flattened.iter().any(|(name, _)| **name == *element.path),
        rules: steps.into_iter().map(|step| outline_rule(graph, id, step)).collect(),
        condition: match &element.phase {
            Phase::Closed(sealed) => Condition::Closed(Arc::clone(sealed)),
            Phase::Failed(failure) => {
                Condition::Failed(failure.problems.clone(), failure.remains.clone())
            }
            Phase::Waiting(_) | Phase::Running | Phase::Open(_) => Condition::Unclosed,
        },
    }
}

fn outline_rule(graph: &Graph, id: ElementId, step: &Step) -> RuleOutline {
    let rule = &graph[step.rule];
    let inputs = rule.inputs.iter().filter(|link| !graph[link.element].is_service()).map(|link| {
        InputOutline {
            element: Arc::clone(&graph[link.element].path),
            path: graph.path_of(link.element, &link.rest),
        }
    });
    RuleOutline {
        info: Arc::clone(&rule.info),
        subject: graph.path_of(id, step.subject.as_ref().map_or(&[], |subject| &subject.rest)),
        inputs: inputs.collect(),
        elapsed: step.elapsed.map(Into::into),
    }
}
