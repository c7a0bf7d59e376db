//! Opening an element: the requests in its containers become elements and rules of the graph.

use std::any::{Any, TypeId};
use std::sync::Arc;

use enhance_runtime::cursor::Cursor;
use enhance_runtime::node::Parts;
use enhance_runtime::path::parse_path;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Route, Trail, print_route};
use enhance_runtime::schema::{ContainerOps, ScalarKind, Shape};

use super::contents::Contents;
use super::element::{Container, Phase};
use super::{ElementId, Graph};
use crate::model::container::request::{Request, Requested, Selection, requests_of};
use crate::model::rule::{Binding, Label, RuleInfo, Stage};

/// One container of an element that is being opened.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub owner: ElementId,
    pub position: usize,
}

/// Containers inside containers this deep can only be a type that creates itself.
const DEEPEST: usize = 64;

impl Graph {
    /// Finishes opening an element whose own rules have run.
    pub(super) fn open(&mut self, id: ElementId) {
        let contents = self.contents_of(id);
        if contents != Contents::Elements {
            self[id].is_plain = contents == Contents::Data;
            self[id].is_open = true;
            return;
        }
        let Phase::Open(mut parts) = std::mem::replace(&mut self[id].phase, Phase::Running) else {
            return;
        };
        let (found, references) = self.survey_parts(id, &mut parts);
        self[id].phase = Phase::Open(parts);
        let rust = self[id].blueprint.schema.rust.id;
        let is_same = |(endless, first): &&(TypeId, ElementId)| {
            *endless == rust && self.lineage(*first).last() == self.lineage(id).last()
        };
        if let Some((_, first)) = self.endless.iter().find(is_same).filter(|_| !found.is_empty()) {
            return self.fail(id, Vec::new(), vec![*first]);
        }
        let mut problems = self.expand(id, found);
        for (route, binding) in references {
            match self.link_subject(&binding) {
                Ok(link) => self[id].nested_mut().references.push((route, link)),
                Err(problem) => {
                    let note = format!("`{}` refers to it", print_route(&self[id].path, &route));
                    problems.push(problem.with_note(note).concealing_value(false));
                }
            }
        }
        if !problems.is_empty() {
            self.abandon(id, problems);
        }
    }

    /// Fails an element that was being opened, and the elements that it had made.
    pub(super) fn abandon(&mut self, id: ElementId, problems: Vec<Problem>) {
        self[id].is_open = false;
        self[id]
            .children()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|child| self.fail(child, Vec::new(), vec![id]));
        self.fail(id, problems, Vec::new());
    }

    /// Takes the requests out of an element's containers, and finds its references.
    fn survey_parts(
        &self,
        id: ElementId,
        Parts { value, state, session }: &mut Parts,
    ) -> (Vec<Found>, Vec<(Route, Binding)>) {
        let element = &self[id];
        let mut root =
            Cursor::root(&mut **value, element.blueprint.schema, state, session, &element.path);
        let (mut containers, mut references) = (Vec::new(), Vec::new());
        root.view().walk(&Trail::Root(""), &mut |trail, part| match &part.schema.shape {
            Shape::Container(_) => containers.push(trail.route()),
            Shape::Scalar(ScalarKind::Reference(ops), _) if !ops.path(part.value).is_empty() => {
                let origin = part.origin().unwrap_or_else(|| element.creator.label.origin.clone());
                references.push((
                    trail.route(),
                    Binding::untyped(ops.path(part.value).to_owned()).written_at(origin),
                ));
            }
            _ => {}
        });
        let mut found = Vec::new();
        for route in containers {
            root.follow(&route, &mut |mut container| {
                found.extend(Found::in_container(
                    &mut container,
                    route.clone(),
                    print_route("", &route),
                ))
            });
        }
        (found, references)
    }

    /// Makes the elements of the containers, and binds what waited for them.
    pub(super) fn expand(&mut self, id: ElementId, found: Vec<Found>) -> Vec<Problem> {
        let first = ElementId(self.elements.len() as u32);
        let (mut problems, mut later) = (Vec::new(), Vec::new());
        for Found { route, below, path, ops, requests } in found {
            let segments = parse_path(&below).unwrap_or_default();
            let containers = &mut self[id].nested_mut().containers;
            containers.push(Container { route, segments, path, ops, children: Vec::new() });
            let site = Site { owner: id, position: containers.len() - 1 };
            self.create_children(site, requests, &mut later, &mut problems);
        }
        self[id].is_open = true;
        if self[id].children().next().is_some() && self.lineage(id).count() > DEEPEST {
            return vec![self.endless_problem(id)];
        }
        later.into_iter().for_each(|later| self.bind_later(id, later, &mut problems));
        if self[id].is_awaited() {
            self.bind_awaiting(id, &mut problems);
        }
        self.is_swamped = false;
        let children: Vec<_> = self[id].children().collect();
        problems.extend(self.find_cycles(&children, first));
        problems
    }

    fn endless_problem(&mut self, id: ElementId) -> Problem {
        let schema = self[id].blueprint.schema;
        self.endless.push((schema.rust.id, id));
        let message = format!(
            "each {} creates another one inside itself, so it would be built for ever",
            schema.name()
        );
        Problem::new(ProblemKind::Cycle, message)
            .with_note(format!(
                "containers nest at most {DEEPEST} deep; this one was created by {}",
                self[id].creator.citation()
            ))
            .with_help("remove the default or the rule that creates it")
            .with_path(&*self[id].path)
            .with_origin(self[id].creator.label.origin.clone())
    }

    /// Adds a warning to an element that is being opened.
    pub(super) fn warn_on(&mut self, owner: ElementId, warning: Problem) {
        match &mut self[owner].phase {
            Phase::Open(parts) => parts.session.warnings.push(warning),
            _ => self.warnings.push(warning),
        }
    }

    pub(super) fn container(&self, site: Site) -> &Container {
        &self[site.owner].containers()[site.position]
    }

    /// The rule that made a request. A node's own requests were made by no rule.
    pub(super) fn asker(&self, Requested { request, actor }: &Requested) -> Arc<RuleInfo> {
        let known =
            actor.clone().and_then(|actor| (actor as Arc<dyn Any + Send + Sync>).downcast().ok());
        known.unwrap_or_else(|| {
            let stage = if self.root.is_some() { Stage::User } else { Stage::Create };
            Arc::new(RuleInfo {
                label: Label::at("the node's configuration", request.origin().clone()),
                stage,
                plugin: None,
                sequence: 0,
            })
        })
    }
}

impl RuleInfo {
    /// A rule that this one asked for, which takes its plugin and its turn.
    pub(super) fn delegate(&self, label: Label, stage: Stage) -> Arc<Self> {
        Arc::new(Self { label, stage, plugin: self.plugin.clone(), sequence: self.sequence })
    }
}

/// A container, and the requests that were taken out of it.
pub(super) struct Found {
    route: Route,
    /// Its printed path below its element.
    below: String,
    path: String,
    ops: &'static dyn ContainerOps,
    requests: Vec<Requested>,
}

impl Found {
    pub fn in_container(container: &mut Cursor<'_>, route: Route, below: String) -> Option<Self> {
        let Shape::Container(ops) = container.schema().shape else { return None };
        Some(Self {
            route,
            below,
            path: container.path(),
            ops,
            requests: std::mem::take(requests_of(container)?),
        })
    }
}

impl Request {
    /// Whether it names or creates particular elements, so that emptying the container drops it.
    pub(super) fn is_particular(&self) -> bool {
        !matches!(
            self,
            Self::Configure(Selection::All(_), ..) | Self::Scoped(Selection::All(_), ..)
        )
    }
}
