//! Binding pending rules to elements.

use std::slice;
use std::sync::Arc;

use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;

use super::advice::in_words_of;
use super::contents::Contents;
use super::element::{Element, Phase, Standing, Step, Subject};
use super::link::{Link, MANY_PROBLEMS, Reach};
use super::masking::secret_input;
use super::pending::{Creation, Pending, PendingRule, What};
use super::probe::is_undecided;
use super::{ElementId, Graph, RuleId};
use crate::model::rule::{Action, Binding, Blueprint, RuleInfo, Stage};

/// Which end of a rule a problem is with.
#[derive(Clone, Copy)]
pub(super) enum End {
    Subject,
    Input,
}

impl End {
    /// Says which rule a problem stops from binding. A file's own place says enough.
    pub fn blame(self, problem: Problem, info: &RuleInfo) -> Problem {
        let is_written_there =
            problem.origin() == Some(&info.label.origin) && info.plugin.is_none();
        match self {
            Self::Subject
                if is_written_there && matches!(info.stage, Stage::User | Stage::Arguments) =>
            {
                problem
            }
            Self::Subject => problem.with_note(format!("it is the subject of {}", info.citation())),
            Self::Input if info.hides_inputs => secret_input(&problem),
            Self::Input => problem.with_note(format!("it is an input of {}", info.citation())),
        }
    }
}

impl Graph {
    /// Binds what is pending. What does not bind stays pending, since a later plugin may mend it.
    pub fn bind(&mut self) -> Result<()> {
        let mut problems = Vec::new();
        let mut pending = std::mem::take(&mut self.pending);
        self.elements.reserve(pending.iter().filter(|it| it.creates()).count());
        self.by_path.reserve(self.elements.capacity() - self.elements.len());
        self.rules.reserve(pending.len());
        // Elements come first, so that a rule may be added before the one that creates its subject.
        for Pending { info, what } in &mut pending {
            problems.extend(self.create(info, what).err());
        }
        let mut touched = Vec::new();
        for Pending { info, what } in pending {
            self.is_swamped = problems.len() > MANY_PROBLEMS;
            let unbound = match what {
                What::Service(_) => None,
                What::Variables(variables, dialect) => {
                    self.bind_variables(&info, variables, dialect, &mut problems)
                }
                What::Rule(rule) => {
                    self.bind_rule(&info, rule, &mut touched, &mut problems).map(What::Rule)
                }
            };
            self.pending.extend(unbound.map(|what| Pending { info, what }));
        }
        self.is_swamped = false;
        if self.is_in_order && !self.has_started {
            touched.clear();
        }
        let cycles = self.find_cycles(&touched, ElementId(0));
        for cycle in cycles {
            if !self.cycles.contains(&cycle) {
                self.cycles.push(cycle);
            }
        }
        problems.extend(self.cycles.iter().cloned());
        Error::check(self.with_plugin_notes(problems))
    }

    fn create(&mut self, info: &Arc<RuleInfo>, what: &mut What) -> Result<(), Problem> {
        match what {
            What::Service(sealed) => {
                let blueprint = Blueprint { schema: sealed.schema, blank: None };
                let phase = Phase::Closed(Arc::clone(sealed));
                self.push_element(Element::new(
                    Arc::clone(&sealed.path),
                    blueprint,
                    Standing::Service,
                    Arc::clone(info),
                    phase,
                ));
            }
            What::Rule(PendingRule { subject, creation, .. }) => {
                let Creation::Wanted { blueprint, ready, is_built_in } = creation else {
                    return Ok(());
                };
                let name = subject.path.as_deref().unwrap_or_default();
                self.refuse_second_creator(name, info)?;
                let standing = if *is_built_in {
                    Standing::BuiltIn { is_used: false }
                } else {
                    Standing::TopLevel
                };
                let element = Element::new(
                    name.into(),
                    *blueprint,
                    standing,
                    Arc::clone(info),
                    Phase::Waiting(ready.take()),
                );
                *creation = Creation::Done(self.push_element(element));
            }
            What::Variables(..) => {}
        }
        Ok(())
    }

    pub(super) fn refuse_second_creator(
        &self,
        path: &str,
        second: &RuleInfo,
    ) -> Result<(), Problem> {
        let Some(first) = self.by_path.get(path) else { return Ok(()) };
        Err(Problem::new(ProblemKind::Duplicate, format!("`{path}` is created twice"))
            .with_note(format!("first by {}", self[*first].creator.citation()))
            .with_note(format!("then by {}", second.citation()))
            .with_help("give one of them another name, or have it configure the element instead")
            .with_path(path)
            .with_origin(second.label.origin.clone())
            .about_key())
    }

    /// Gives the rule back if it does not bind.
    fn bind_rule(
        &mut self,
        info: &Arc<RuleInfo>,
        rule: PendingRule,
        touched: &mut Vec<ElementId>,
        problems: &mut Vec<Problem>,
    ) -> Option<PendingRule> {
        let subject = match rule.creation {
            Creation::Wanted { .. } => return Some(rule),
            Creation::Done(element) => Ok((
                Link {
                    element,
                    rest: Vec::new(),
                    wanted: None,
                    origin: rule.subject.origin.clone(),
                },
                Reach::Settled,
            )),
            Creation::None => {
                self.link_subject(&rule.subject).and_then(|link| self.reach_subject(link, info))
            }
        };
        let subject = match subject.map_err(|problem| End::Subject.blame(problem, info)) {
            Err(problem) if rule.subject.is_optional && problem.kind() == ProblemKind::Unbound => {
                self.warnings.push(problem);
                return None;
            }
            subject => subject.map_err(|problem| problems.push(problem)).ok(),
        };
        let (Some((subject, reach)), Some(inputs)) =
            (subject, self.link_inputs(&rule.inputs, info, |_| true, problems))
        else {
            return Some(rule);
        };
        if !inputs.is_empty() {
            touched.push(subject.element);
            self.is_in_order &= inputs.iter().all(|input| input.element < subject.element);
        }
        self.note_type_uses(info, End::Subject, slice::from_ref(&rule.subject), subject.element);
        self.note_type_uses(info, End::Input, &rule.inputs, subject.element);
        let id = self.add_bound(info, inputs, rule.action);
        if matches!(rule.creation, Creation::None) {
            self[subject.element].mark_used();
        }
        self.attach(id, subject, reach, rule.subject.is_optional);
        None
    }

    /// Follows a subject as far as it leads, and checks that its element can take the rule.
    pub(super) fn reach_subject(
        &self,
        mut link: Link,
        info: &RuleInfo,
    ) -> Result<(Link, Reach), Problem> {
        let reach =
            self.descend(&mut link).map_err(|it| self.with_creation_note(it, &link, info))?;
        let element = &self[link.element];
        if !element.is_waiting() {
            return Err(self.too_late(link.element, info, &link.origin));
        }
        let is_unmanaged = matches!(element.blueprint.schema.shape, Shape::Opaque);
        let help = match link.wanted {
            _ if !is_unmanaged => return Ok((link, reach)),
            None => "only a Rust rule that takes it as `&mut T` can change it",
            Some(_) if info.stage < Stage::Create => {
                "it does not exist before its creator has run, so use a `mutate` rule"
            }
            Some(_) => return Ok((link, reach)),
        };
        let message = format!(
            "`{}` is an unmanaged {}, which this cannot write to",
            element.path,
            element.blueprint.schema.name()
        );
        let problem =
            Problem::new(ProblemKind::WrongType, message).with_help(help).with_path(&*element.path);
        Err(problem.with_origin(link.origin).about_key())
    }

    /// Finds all of a rule's inputs, or reports each one that is not there.
    pub(super) fn link_inputs(
        &self,
        inputs: &[Binding],
        info: &RuleInfo,
        checks: impl Fn(&Link) -> bool,
        problems: &mut Vec<Problem>,
    ) -> Option<Vec<Link>> {
        let mut links = Vec::with_capacity(inputs.len());
        for input in inputs {
            let checked = |mut link| {
                if checks(&link) { self.descend(&mut link).map(|_| link) } else { Ok(link) }
            };
            match self.link_input(input).and_then(checked) {
                Ok(link) => links.push(link),
                Err(problem) => {
                    problems.push(End::Input.blame(in_words_of(info, input, problem), info))
                }
            }
        }
        (links.len() == inputs.len()).then_some(links)
    }

    pub(super) fn add_bound(
        &mut self,
        info: &Arc<RuleInfo>,
        inputs: Vec<Link>,
        action: Action,
    ) -> RuleId {
        let id = self.push_rule(Arc::clone(info), inputs, action);
        (0..self[id].inputs.len()).for_each(|position| self.watch(id, position));
        id
    }

    /// Has an input that may lie in a container checked when that container opens.
    pub(super) fn watch(&mut self, rule: RuleId, position: usize) {
        let link = &self[rule].inputs[position];
        let element = link.element;
        let may_lead_on =
            !link.rest.is_empty() && is_undecided(self[element].blueprint.schema, &link.rest);
        self[element].mark_used();
        if may_lead_on && !self[element].is_open && self.contents_of(element) == Contents::Elements
        {
            self[element].nested_mut().watchers.push((rule, position));
        }
    }

    /// Puts a rule on the element that its subject lies in.
    pub(super) fn attach(
        &mut self,
        rule: RuleId,
        Link { element, rest, wanted, origin }: Link,
        reach: Reach,
        is_optional: bool,
    ) {
        let subject = Subject { rest, wanted, origin, is_optional };
        if reach == Reach::Contained {
            return self[element].nested_mut().deferred.push((rule, subject));
        }
        let subject = (!subject.rest.is_empty()).then(|| Box::new(subject));
        self[element].steps.push(Step { rule, subject, elapsed: None });
    }
}

impl Pending {
    fn creates(&self) -> bool {
        matches!(&self.what, What::Rule(PendingRule { creation: Creation::Wanted { .. }, .. }))
    }
}
