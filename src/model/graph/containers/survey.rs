//! Finding the containers and the references in an element whose own rules have run.

use enhance_engine::check::misplaced_element;
use enhance_engine::model_id::ModelId;
use enhance_engine::read::{View, foreign_reference, is_foreign_path, referenced_element};
use enhance_engine::write::Cursor;
use enhance_runtime::conversion::PathHandling;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Route, Trail, print_route};
use enhance_runtime::schema::{ContainerShape, ScalarKind, Shape};
use enhance_runtime::secrecy::Secrecy;

use crate::model::graph::store::ModelElement;
use crate::model::request::{Requested, requests_of};
use crate::model::rule::Binding;
use crate::node::Parts;

#[derive(Default)]
pub struct Survey {
    pub containers: Vec<FoundContainer>,
    /// The references in a set all have the route of that set.
    pub references: Vec<(Route, Binding)>,
    /// A problem for each container or reference in a place where the model cannot fill it in.
    pub misplaced: Vec<Problem>,
}

/// A container, and the requests that were taken out of it.
pub struct FoundContainer {
    pub route: Route,
    /// Its printed path below its element.
    pub below: String,
    pub path: String,
    pub shape: &'static ContainerShape,
    pub secrecy: Secrecy,
    pub paths: PathHandling,
    pub requests: Vec<Requested>,
}

impl FoundContainer {
    /// Takes the requests out of the value at the cursor, if that is a container.
    pub fn in_container(container: &mut Cursor<'_>, route: Route, below: String) -> Option<Self> {
        let Shape::Container(shape) = &container.schema().shape else { return None };
        Some(Self {
            route,
            below,
            path: container.path(),
            shape,
            secrecy: container.view().secrecy,
            paths: container.paths(),
            requests: std::mem::take(requests_of(container)?),
        })
    }
}

/// Takes the requests out of an element's containers, and finds its references.
pub fn survey_element(element: &ModelElement, parts: &mut Parts) -> Survey {
    let created_at = &element.creator.label.origin;
    let model = parts.session.model;
    let mut root = element.cursor(parts);
    let mut containers = Vec::new();
    let mut survey = Survey::default();
    // The walk visits a set's references right after the set, which has listed them already.
    let mut already_listed = 0;
    root.view().walk(&Trail::Root(""), &mut |trail, part| {
        if already_listed > 0 {
            already_listed -= 1;
            return;
        }
        let mut add_reference = |path: &str| {
            let origin = part.origin().unwrap_or_else(|| created_at.clone());
            let binding = Binding::untyped(path).written_at(origin);
            survey.references.push((trail.route(), binding));
        };
        let misplaced = misplaced_element(part, || print_route(&element.path, &trail.route()));
        survey.misplaced.extend(misplaced.map(|problem| problem.with_origin(created_at.clone())));
        match &part.schema.shape {
            Shape::Container(_) => containers.push(trail.route()),
            Shape::Scalar(ScalarKind::Reference(ops), _) if !ops.path(part.value).is_empty() => {
                let target = ops.path(part.value);
                if is_foreign(part, target, model) {
                    let path = print_route(&element.path, &trail.route());
                    let problem = foreign_reference(&format!("`{path}`"), target, part.secrecy);
                    let origin = part.origin().unwrap_or_else(|| created_at.clone());
                    survey.misplaced.push(problem.with_path(path).with_origin(origin));
                }
                add_reference(target);
            }
            Shape::List(set) if !set.kind.has_positions() => {
                let Shape::Scalar(ScalarKind::Reference(ops), _) = &(set.element)().shape else {
                    return;
                };
                let mut paths: Vec<_> =
                    set.ops.elements(part.value).map(|element| ops.path(element)).collect();
                // A `HashSet` must not decide the order of problems, or a cache key.
                paths.sort_unstable();
                already_listed = paths.len();
                for path in paths {
                    add_reference(path);
                }
            }
            _ => {}
        }
    });
    for route in containers {
        root.follow(&route, &mut |mut container| {
            let below = print_route("", &route);
            survey.containers.extend(FoundContainer::in_container(
                &mut container,
                route.clone(),
                below,
            ))
        });
    }
    survey
}

/// Whether a reference to `target` came from another model without being converted, as inside a
/// cloned struct. Any other write of one has been rejected.
fn is_foreign(reference: View<'_>, target: &str, model: Option<ModelId>) -> bool {
    reference.origin().is_some_and(|origin| is_foreign_path(target, &origin, model))
        || (model.is_some()
            && referenced_element(reference).is_some_and(|element| element.model != model))
}
