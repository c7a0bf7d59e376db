//! Finding the containers and the references in an element whose own rules have run.

use crate::node::Parts;
use enhance_engine::check::misplaced_element;
use enhance_engine::write::Cursor;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Route, Trail, print_route};
use enhance_runtime::schema::ContainerShape;
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::secrecy::Secrecy;

use super::{ElementId, Graph};
use crate::model::container::request::{Requested, requests_of};
use crate::model::rule::Binding;

#[derive(Default)]
pub(super) struct Survey {
    pub found: Vec<Found>,
    pub references: Vec<(Route, Binding)>,
    /// For containers and references that lie where the model cannot fill them in.
    pub refusals: Vec<Problem>,
}

/// A container, and the requests that were taken out of it.
pub(super) struct Found {
    pub route: Route,
    /// Its printed path below its element.
    pub below: String,
    pub path: String,
    pub shape: &'static ContainerShape,
    pub is_secret: bool,
    pub requests: Vec<Requested>,
}

impl Found {
    pub fn in_container(container: &mut Cursor<'_>, route: Route, below: String) -> Option<Self> {
        let Shape::Container(shape) = &container.schema().shape else { return None };
        Some(Self {
            route,
            below,
            path: container.path(),
            shape,
            is_secret: container.view().secrecy.is_secret(),
            requests: std::mem::take(requests_of(container)?),
        })
    }
}

impl Graph {
    /// Takes the requests out of an element's containers, and finds its references.
    pub(super) fn survey_parts(
        &self,
        id: ElementId,
        Parts { value, state, session }: &mut Parts,
    ) -> Survey {
        let element = &self[id];
        let created_at = &element.creator.label.origin;
        let mut root =
            Cursor::root(&mut **value, element.blueprint.schema, state, session, &element.path)
                .inside(Secrecy::when(element.is_secret()));
        let (mut containers, mut survey) = (Vec::new(), Survey::default());
        root.view().walk(&Trail::Root(""), &mut |trail, part| {
            let refusal = misplaced_element(part, || print_route(&element.path, &trail.route()));
            survey.refusals.extend(refusal.map(|it| it.with_origin(created_at.clone())));
            match &part.schema.shape {
                Shape::Container(_) => containers.push(trail.route()),
                Shape::Scalar(ScalarKind::Reference(ops), _)
                    if !ops.path(part.value).is_empty() =>
                {
                    let origin = part.origin().unwrap_or_else(|| created_at.clone());
                    let binding = Binding::untyped(ops.path(part.value).to_owned());
                    survey.references.push((trail.route(), binding.written_at(origin)));
                }
                _ => {}
            }
        });
        for route in containers {
            root.follow(&route, &mut |mut container| {
                let below = print_route("", &route);
                survey.found.extend(Found::in_container(&mut container, route.clone(), below))
            });
        }
        survey
    }
}
