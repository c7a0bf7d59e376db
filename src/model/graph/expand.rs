//! Opening an element: the requests in its containers become elements and rules of the graph.

use std::any::{Any, TypeId};
use std::sync::Arc;

use enhance_runtime::path::parse_path;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::contents::Contents;
use super::element::{Container, Phase};
use super::place::Applied;
use super::survey::{Found, Survey};
use super::{ElementId, Graph};
use crate::model::container::request::{Request, Requested, Selection};
use crate::model::rule::{Label, RuleInfo, Stage};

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
        let Survey { found, references, refusals } = self.survey_parts(id, &mut parts);
        self[id].phase = Phase::Open(parts);
        if !refusals.is_empty() {
            return self.fail(id, refusals, Vec::new());
        }
        let rust = self[id].blueprint.schema.id();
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
                    problems.push(self.blame_reference(
                        self.with_whole_path(problem, id),
                        id,
                        &route,
                    ));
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

    /// Makes the elements of the containers, and binds what waited for them.
    pub(super) fn expand(&mut self, id: ElementId, found: Vec<Found>) -> Vec<Problem> {
        let first = ElementId(self.elements.len() as u32);
        let (mut problems, mut later) = (Vec::new(), Vec::new());
        for Found { route, below, path, shape, is_secret, requests } in found {
            let segments = parse_path(&below).unwrap_or_default();
            let (children, names) = Default::default();
            let container = Container { route, segments, path, shape, is_secret, children, names };
            let site =
                Site { owner: id, position: self[id].nested_mut().containers.push(container) };
            self.create_children(site, requests, &mut later, &mut problems);
        }
        self[id].is_open = true;
        if self[id].children().next().is_some() && self.lineage(id).count() > DEEPEST {
            return vec![self.endless_problem(id)];
        }
        let mut applied = Applied::default();
        later.into_iter().for_each(|later| self.bind_later(id, later, &mut applied, &mut problems));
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
        self.endless.push((schema.id(), id));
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
                hides_inputs: false,
            })
        })
    }
}

impl RuleInfo {
    /// A rule that this one asked for, which takes its plugin and its turn.
    pub(super) fn delegate(&self, label: Label, stage: Stage) -> Arc<Self> {
        Arc::new(Self {
            label,
            stage,
            plugin: self.plugin.clone(),
            sequence: self.sequence,
            hides_inputs: false,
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
