//! Opening an element: the requests in its containers become elements and rules of the graph.

use std::sync::Arc;

use enhance_runtime::cursor::Cursor;
use enhance_runtime::node::Parts;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Route, Trail, print_route};
use enhance_runtime::schema::{ContainerOps, ScalarKind, Shape};

use super::bind::End;
use super::element::{Container, Phase, Subject};
use super::link::Link;
use super::probe::{may_hold, named_properties};
use super::{ElementId, Graph, RuleId};
use crate::model::container::request::{Body, Request, Requested, Selection, requests_of};
use crate::model::rule::{Binding, Label, Rule, RuleInfo, Stage};

/// One container of an element that is being opened.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub owner: ElementId,
    pub position: usize,
}

/// A rule that waits until all the elements of its owner's containers exist.
pub(super) enum Later {
    Rule(Site, Selection, Arc<RuleInfo>, Body),
    Scoped(Site, Selection, Origin, Arc<RuleInfo>, Vec<Rule>),
    /// A source's write to an element that it does not create.
    Data(Site, Segment, Arc<RuleInfo>, Body, bool),
    /// The creator of this element.
    Creator(ElementId, Body),
}

/// Containers inside containers this deep can only be a type that creates itself.
const DEEPEST: usize = 32;

impl Graph {
    /// Finishes opening an element whose own rules have run.
    pub(super) fn open(&mut self, id: ElementId) {
        if !self.may_nest(id) {
            self[id].is_open = true;
            return;
        }
        let Phase::Open(mut parts) = std::mem::replace(&mut self[id].phase, Phase::Running) else {
            return;
        };
        let (found, references) = self.survey_parts(id, &mut parts);
        self[id].phase = Phase::Open(parts);
        let rust = self[id].blueprint.schema.rust.id;
        if let Some((_, first)) =
            self.endless.iter().find(|(endless, _)| *endless == rust && !found.is_empty())
        {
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
        if self[id].children().next().is_some()
            && std::iter::successors(Some(id), |id| self[*id].parent()).count() > DEEPEST
        {
            return vec![self.endless_problem(id)];
        }
        later.into_iter().for_each(|later| self.bind_later(id, later, &mut problems));
        if self[id].is_awaited() {
            self.bind_awaiting(id, &mut problems);
        }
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

    fn bind_awaiting(&mut self, id: ElementId, problems: &mut Vec<Problem>) {
        for (rule, Subject { rest, wanted, origin, is_optional }) in
            std::mem::take(&mut self[id].nested_mut().deferred)
        {
            self.place(rule, Link { element: id, rest, wanted, origin }, is_optional, problems);
        }
        for (rule, position) in std::mem::take(&mut self[id].nested_mut().watchers) {
            let mut link = self[rule].inputs[position].clone();
            match self.descend(&mut link) {
                Ok(_) => {
                    self[rule].inputs[position] = link;
                    self.watch(rule, position);
                }
                Err(problem) => problems.push(End::Input.blame(problem, &self[rule].info)),
            }
        }
    }

    /// Puts a bound rule on its subject.
    fn place(
        &mut self,
        rule: RuleId,
        subject: Link,
        is_optional: bool,
        problems: &mut Vec<Problem>,
    ) {
        let (info, owner) = (Arc::clone(&self[rule].info), subject.element);
        match self
            .reach_subject(subject, &info)
            .map_err(|problem| End::Subject.blame(problem, &info))
        {
            Ok((link, reach)) => self.attach(rule, link, reach, is_optional),
            Err(problem) if is_optional && problem.kind() == ProblemKind::Unbound => {
                self.warn_on(owner, problem)
            }
            Err(problem) => problems.push(problem),
        }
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

    fn bind_body(
        &mut self,
        owner: ElementId,
        info: &Arc<RuleInfo>,
        body: Body,
        problems: &mut Vec<Problem>,
    ) -> Option<RuleId> {
        let home = std::iter::successors(Some(owner), |id| self[*id].parent()).last();
        // Whether another element's container is open yet is a matter of scheduling, so an input
        // into one is checked only when the rule needs it.
        let checks = |link: &Link| link.rest.is_empty() || Some(link.element) == home;
        let inputs = self.link_inputs(&body.inputs, info, checks, problems)?;
        inputs.iter().for_each(|link| self[link.element].mark_used());
        Some(self.push_rule(Arc::clone(info), inputs, body.action))
    }

    /// The subjects that a selection stands for.
    fn select(&self, site: Site, selection: &Selection, origin: &Origin) -> Vec<Link> {
        let container = self.container(site);
        let link = |element, rest, wanted| Link { element, rest, wanted, origin: origin.clone() };
        match selection {
            Selection::Named(path, wanted) => {
                vec![link(site.owner, [&container.segments[..], path].concat(), *wanted)]
            }
            Selection::All(wanted) => {
                let children = container
                    .children
                    .iter()
                    .filter(|id| wanted.is_none_or(|wanted| self[**id].is_a(wanted)));
                children.map(|id| link(*id, Vec::new(), None)).collect()
            }
        }
    }

    fn bind_later(&mut self, owner: ElementId, later: Later, problems: &mut Vec<Problem>) {
        let (subjects, info, body, is_optional) = match later {
            Later::Creator(element, body) => {
                let link = Link {
                    element,
                    rest: Vec::new(),
                    wanted: None,
                    origin: body.label.origin.clone(),
                };
                (vec![link], Arc::clone(&self[element].creator), body, false)
            }
            Later::Rule(site, selection, info, body) => {
                (self.select(site, &selection, &body.label.origin), info, body, false)
            }
            Later::Data(site, segment, info, body, is_optional) => (
                self.select(site, &Selection::Named(vec![segment], None), &body.label.origin),
                info,
                body,
                is_optional,
            ),
            Later::Scoped(site, selection, origin, asker, rules) => {
                let subjects = self.select(site, &selection, &origin);
                return self.bind_scoped(owner, subjects, &asker, rules, problems);
            }
        };
        if let Some(rule) = self.bind_body(owner, &info, body, problems) {
            subjects
                .into_iter()
                .for_each(|subject| self.place(rule, subject, is_optional, problems));
        }
    }

    fn bind_scoped(
        &mut self,
        owner: ElementId,
        mut scopes: Vec<Link>,
        asker: &RuleInfo,
        rules: Vec<Rule>,
        problems: &mut Vec<Problem>,
    ) {
        scopes.retain_mut(|scope| {
            self.descend(scope)
                .map_err(|problem| problems.push(End::Subject.blame(problem, asker)))
                .is_ok()
        });
        for Rule { label, stage, subject, inputs, action, creates } in rules {
            let info = asker.delegate(label.clone(), stage);
            if creates.is_some() {
                let message =
                    format!("{} creates an element, so it cannot be applied to one", info.title());
                let problem = Problem::new(ProblemKind::Unsupported, message)
                    .with_help("move the `#[model]` function to a plugin of its own");
                problems.push(problem.with_origin(label.origin));
                continue;
            }
            let Some(rule) = self.bind_body(owner, &info, Body { label, inputs, action }, problems)
            else {
                continue;
            };
            for scope in &scopes {
                let rest = [scope.rest.clone(), self.scoped_path(scope, &subject)].concat();
                self.place(
                    rule,
                    Link {
                        element: scope.element,
                        rest,
                        wanted: subject.wanted,
                        origin: subject.origin.clone(),
                    },
                    false,
                    problems,
                );
            }
        }
    }

    /// A scoped subject is the path that it gives below the element; by type, it is the element, or
    /// else the element's one property of that type.
    fn scoped_path(&self, scope: &Link, subject: &Binding) -> Vec<Segment> {
        let element = &self[scope.element];
        match (&subject.path, subject.wanted) {
            (Some(path), _) => parse_path(path).unwrap_or_default(),
            (None, Some(wanted)) if !element.is_a(wanted) => {
                let mut fitting = named_properties(element.blueprint.schema);
                fitting.retain(|property| may_hold(property.schema(), wanted.id));
                if let [only] = fitting[..] {
                    vec![Segment::Key(only.name().to_owned())]
                } else {
                    Vec::new()
                }
            }
            (None, _) => Vec::new(),
        }
    }

    /// The rule that made a request. A node's own requests were made by no rule.
    pub(super) fn asker(&self, Requested { request, actor }: &Requested) -> Arc<RuleInfo> {
        let known = actor
            .clone()
            .and_then(|actor| (actor as Arc<dyn std::any::Any + Send + Sync>).downcast().ok());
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
