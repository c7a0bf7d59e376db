//! Binding the rules that point into containers, once the elements exist.

use std::any::TypeId;
use std::collections::HashSet;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Problem, ProblemKind};

use super::bind::End;
use super::element::Subject;
use super::expand::Site;
use super::link::{Link, MANY_PROBLEMS};
use super::probe::{Probe, may_hold, member_names, probe};
use super::{ElementId, Graph, RuleId};
use crate::model::container::request::{Body, RuleSet, Selection};
use crate::model::rule::{Binding, Rule, RuleInfo};

/// A rule that waits until all the elements of its owner's containers exist.
pub(super) enum Later {
    Rule(Site, Selection, Arc<RuleInfo>, Body),
    Scoped(Site, Selection, Arc<RuleInfo>, RuleSet),
    /// A source's write to an element that it does not create.
    Data(Site, Segment, Arc<RuleInfo>, Body, bool),
    /// The creator of this element.
    Creator(ElementId, Body),
}

/// Which `#[rules]` types have been applied to which elements.
pub(super) type Applied = HashSet<(TypeId, ElementId)>;

impl Graph {
    pub(super) fn bind_awaiting(&mut self, id: ElementId, problems: &mut Vec<Problem>) {
        for (rule, Subject { rest, wanted, origin, is_optional }) in
            std::mem::take(&mut self[id].nested_mut().deferred)
        {
            self.place(rule, Link { element: id, rest, wanted, origin }, is_optional, problems);
        }
        for (rule, position) in std::mem::take(&mut self[id].nested_mut().watchers) {
            let mut link = self[rule].inputs[position].clone();
            match self.descend(&mut link).and_then(|_| self.refuse_missing_extension(&link)) {
                Ok(()) => {
                    self[rule].inputs[position] = link;
                    self.watch(rule, position);
                }
                Err(problem) => problems.push(End::Input.blame(problem, &self[rule].info)),
            }
        }
    }

    /// Whether an extensible value has a name is known once its element's own rules have run.
    fn refuse_missing_extension(&self, link: &Link) -> Result<(), Problem> {
        let element = &self[link.element];
        let Some(view) = element.open_view() else { return Ok(()) };
        match view.locate(&link.rest) {
            Err(miss) if miss.at.view.schema.enhancements().extensible => {
                Err(miss.problem(&element.path).with_origin(link.origin.clone()))
            }
            _ => Ok(()),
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
        self.is_swamped = problems.len() > MANY_PROBLEMS;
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

    fn bind_body(
        &mut self,
        owner: ElementId,
        info: &Arc<RuleInfo>,
        body: Body,
        problems: &mut Vec<Problem>,
    ) -> Option<RuleId> {
        let home = self.lineage(owner).last();
        // Whether another element's container is open yet is a matter of scheduling, so an input
        // into one is checked only when the rule needs it.
        let checks = |link: &Link| link.rest.is_empty() || Some(link.element) == home;
        let inputs = self.link_inputs(&body.inputs, info, checks, problems)?;
        self.note_type_uses(info, End::Input, &body.inputs, owner);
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

    pub(super) fn bind_later(
        &mut self,
        owner: ElementId,
        later: Later,
        applied: &mut Applied,
        problems: &mut Vec<Problem>,
    ) {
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
            Later::Scoped(site, selection, asker, RuleSet { id, origin, rules }) => {
                let mut subjects = self.select(site, &selection, &origin);
                subjects.retain_mut(|scope| match self.descend(scope) {
                    Ok(_) => applied.insert((id, scope.element)),
                    Err(problem) => {
                        problems.push(End::Subject.blame(problem, &asker));
                        false
                    }
                });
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
        scopes: Vec<Link>,
        asker: &RuleInfo,
        rules: Vec<Rule>,
        problems: &mut Vec<Problem>,
    ) {
        for Rule { label, stage, subject, inputs, action, creates, .. } in rules {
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
                let schema = element.blueprint.schema;
                let holds_wanted = |name: &&str| {
                    let path = [Segment::Key((*name).to_owned())];
                    matches!(probe(schema, &path), Probe::Property(found) if may_hold(found, wanted.id))
                };
                let fitting: Vec<_> =
                    member_names(schema).into_iter().filter(holds_wanted).collect();
                if let [only] = fitting[..] {
                    vec![Segment::Key(only.to_owned())]
                } else {
                    Vec::new()
                }
            }
            (None, _) => Vec::new(),
        }
    }
}
