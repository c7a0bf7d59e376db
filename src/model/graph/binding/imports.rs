//! Adding a closed value of another model as a read-only element.
//!
//! The element is an alias that starts out closed. So is each element of its containers, so that
//! `root.tasks.pack` binds like any other path.

use std::sync::{Arc, OnceLock};

use enhance_engine::read::{Sealed, alias};
use enhance_runtime::conversion::PathHandling;
use enhance_runtime::path::{parse_path, push_index};
use enhance_runtime::route::{Route, print_route};
use enhance_runtime::schema::{Schema, Shape};

use crate::model::graph::store::{
    Contained, Container, Contents, ElementId, ElementKind, Graph, ModelElement, PendingImport,
    Phase, Step,
};
use crate::model::rule::{Action, Blueprint, RuleInfo};

pub fn add_imported_element(graph: &mut Graph, import: &PendingImport, creator: &Arc<RuleInfo>) {
    let PendingImport { name, sealed, route, .. } = import.clone();
    let sealed = alias(&sealed, route, name, graph.model_id(), graph.views());
    let id = add_alias(graph, sealed, ElementKind::TopLevel, creator);
    // The rule never runs. It tells reports where the element comes from.
    let rule = graph.push_rule(Arc::clone(creator), Vec::new(), Action::Nothing);
    graph[id].steps.push(Step { rule, subject: None, elapsed: None });
}

fn add_alias(
    graph: &mut Graph,
    sealed: Sealed,
    kind: ElementKind,
    creator: &Arc<RuleInfo>,
) -> ElementId {
    let sealed = Arc::new(sealed);
    let mut element = ModelElement::new(
        Arc::clone(&sealed.path),
        Blueprint { schema: sealed.schema, blank: None },
        kind,
        Arc::clone(creator),
        Phase::Closed(Arc::clone(&sealed)),
    );
    element.is_open = true;
    element.casts = sealed.cast.clone();
    let id = graph.push_element(element);
    if graph.contents_of(id) == Contents::Elements {
        for route in sealed.view().routes_to(Schema::is_container) {
            add_container(graph, id, &sealed, route);
        }
    }
    id
}

fn add_container(graph: &mut Graph, owner: ElementId, sealed: &Sealed, route: Route) {
    let Some(view) = sealed.view().follow(&route) else { return };
    let Shape::Container(shape) = &view.schema.shape else { return };
    let creator = Arc::clone(&graph[owner].creator);
    let mut container = Container {
        segments: parse_path(&print_route("", &route)).unwrap_or_default(),
        path: print_route(&sealed.path, &route),
        route,
        shape,
        secrecy: view.secrecy,
        paths: PathHandling::Resolve,
        children: Vec::new(),
        order: Vec::new(),
        names: OnceLock::new(),
        removed: Default::default(),
    };
    for (position, child) in view.elements().into_iter().enumerate() {
        let mut path = container.path.clone();
        if shape.is_named {
            path = container.path_of(child.name());
        } else {
            push_index(&mut path, position);
        }
        let kind = ElementKind::Contained(Box::new(Contained {
            parent: owner,
            type_name: child.type_name.clone(),
            secrecy: child.secrecy,
            paths: PathHandling::Resolve,
        }));
        let child = alias(child, Route::new(), path.into(), graph.model_id(), graph.views());
        container.children.push(add_alias(graph, child, kind, &creator));
    }
    graph[owner].nested_mut().containers.push(container);
}
