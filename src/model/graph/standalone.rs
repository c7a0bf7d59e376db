//! Building the containers of a node that is in no model. Each gets a small graph of its own.

use std::sync::Arc;

use enhance_engine::read::container_ops;
use enhance_engine::write::Cursor;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Route;

use super::binding::new_rule_info;
use super::containers::{FoundContainer, expand_containers};
use super::failure::{all_warnings, failures_of};
use super::goals::Goal;
use super::scheduling::pursue_each;
use super::store::{ElementKind, Graph, ModelElement, Phase};
use crate::model::rule::{Blueprint, Label, Stage};

/// Builds and closes the container's elements, and reports to the node.
pub fn build_alone(mut container: Cursor<'_>) {
    let path = container.path();
    let Some(found) = FoundContainer::in_container(&mut container, Route::new(), path) else {
        return;
    };
    let graph = &mut Graph::new(container.scope().clone());
    let creator = new_rule_info(graph, Label::at("the node", Origin::caller()), Stage::Create);
    let blueprint = Blueprint { schema: container.schema(), blank: None };
    let root = graph.push_element(ModelElement::new(
        Arc::from(""),
        blueprint,
        ElementKind::Service,
        creator,
        Phase::Running,
    ));
    graph.root = Some(root);
    let mut problems = expand_containers(graph, root, vec![found]);
    let children: Vec<_> = graph[root].children().collect();
    if problems.is_empty() {
        pursue_each(graph, children.iter().copied().map(Goal::Close));
        if let Err(error) = failures_of(graph, children.iter().copied()) {
            problems = error.into_problems();
        }
    }
    if problems.is_empty() {
        let built = &graph[root].containers()[0];
        let elements = graph.closed_values(&children);
        container_ops(built.shape).fill(container.value_mut(), elements, built.ordered_names());
    }
    let session = container.session();
    session.problems.append(&mut problems);
    session.warnings.append(&mut all_warnings(graph));
}
