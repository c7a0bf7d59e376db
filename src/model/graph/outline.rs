//! Describing the graph as plain data.

use std::sync::Arc;

use super::element::{Phase, Step};
use super::{ElementId, Graph};
use crate::model::outline::{Condition, ElementOutline, InputOutline, Outline, RuleOutline};

impl Graph {
    /// Each element with its depth: the top-level ones in creation order, each followed by those
    /// inside it. Unlike the ids, this does not depend on the order in which containers opened.
    pub(super) fn in_order(&self) -> Vec<(ElementId, usize)> {
        let mut stack: Vec<_> = self.top_level().chain(self.root).map(|id| (id, 0)).collect();
        stack.reverse();
        let mut ordered = Vec::with_capacity(self.elements.len());
        while let Some((id, depth)) = stack.pop() {
            ordered.push((id, depth));
            stack.extend(self[id].children().rev().map(|child| (child, depth + 1)));
        }
        ordered
    }

    pub fn outline(&self) -> Outline {
        Outline {
            scope: self.scope.clone(),
            elements: self
                .in_order()
                .into_iter()
                .map(|(id, depth)| self.outline_element(id, depth))
                .collect(),
            types: self.types.clone(),
            plugins: self.plugins.outline(),
        }
    }

    fn outline_element(&self, id: ElementId, depth: usize) -> ElementOutline {
        let element = &self[id];
        let mut steps: Vec<_> = element.steps.iter().collect();
        steps.sort_by_key(|step| self.order_of(step.rule));
        ElementOutline {
            path: Arc::clone(&element.path),
            depth,
            schema: element.blueprint.schema,
            is_built_in: element.is_built_in(),
            rules: steps.into_iter().map(|step| self.outline_rule(id, step)).collect(),
            condition: match &element.phase {
                Phase::Closed(sealed) => Condition::Closed(Arc::clone(sealed)),
                Phase::Failed(failure) => {
                    Condition::Failed(failure.problems.clone(), failure.remains.clone())
                }
                Phase::Waiting(_) | Phase::Running | Phase::Open(_) => Condition::Unclosed,
            },
        }
    }

    fn outline_rule(&self, id: ElementId, step: &Step) -> RuleOutline {
        let rule = &self[step.rule];
        let inputs =
            rule.inputs.iter().filter(|link| !self[link.element].is_service()).map(|link| {
                InputOutline {
                    element: Arc::clone(&self[link.element].path),
                    path: self.path_of(link.element, &link.rest),
                }
            });
        RuleOutline {
            info: Arc::clone(&rule.info),
            subject: self.path_of(id, step.subject.as_ref().map_or(&[], |subject| &subject.rest)),
            inputs: inputs.collect(),
            elapsed: step.elapsed.map(Into::into),
        }
    }
}
