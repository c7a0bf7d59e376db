//! The containers of a node that stands in no model. Each gets a small graph of its own.

use std::sync::Arc;

use enhance_engine::read::container_ops;
use enhance_engine::write::Cursor;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Route;

use super::Graph;
use super::element::{Element, Phase, Standing};
use super::schedule::Goal;
use super::survey::Found;
use crate::model::rule::{Blueprint, Label, Stage};

/// Builds and closes the container's elements, and reports to the node.
pub(in crate::model) fn build_alone(mut container: Cursor<'_>) {
    let path = container.path();
    let Some(found) = Found::in_container(&mut container, Route::new(), path) else { return };
    let mut graph = Graph::new(container.scope().clone());
    let creator = graph.enlist(Label::at("the node", Origin::caller()), Stage::Create);
    let blueprint = Blueprint { schema: container.schema(), blank: None };
    let root = graph.push_element(Element::new(
        Arc::from(""),
        blueprint,
        Standing::Service,
        creator,
        Phase::Running,
    ));
    graph.root = Some(root);
    let mut problems = graph.expand(root, vec![found]);
    let children: Vec<_> = graph[root].children().collect();
    if problems.is_empty() {
        children.iter().for_each(|child| graph.pursue(Goal::Close(*child)));
        problems.extend(
            graph
                .failures_of(children.iter().copied())
                .err()
                .into_iter()
                .flat_map(|it| it.into_problems()),
        );
    }
    if problems.is_empty() {
        container_ops(graph[root].containers()[0].shape)
            .fill(container.value_mut(), graph.closed(&children));
    }
    let session = container.session();
    session.problems.append(&mut problems);
    session.warnings.append(&mut graph.all_warnings());
}
