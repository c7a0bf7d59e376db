//! What callers ask of the graph.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

use super::bind::End;
use super::element::Standing;
use super::link::Link;
use super::pending::{Pending, What};
use super::schedule::Goal;
use super::{ElementId, Graph};
use crate::model::query::reading;
use crate::model::rule::{Binding, Input, Stage};

impl Graph {
    /// Opens and closes what `link` needs, and says what it finally needed.
    fn follow(&mut self, link: &mut Link, closes: bool) -> Result<()> {
        self.descend(link)?;
        loop {
            let goal = match self.goal_of(link)? {
                Goal::Close(element) if !closes => Goal::Open(element),
                goal => goal,
            };
            let was_settled = self.is_settled(goal);
            self[goal.element()].mark_used();
            self.pursue(goal);
            if self.is_lost(goal) {
                return Err(self.failure_of(goal.element()));
            }
            if was_settled || matches!(goal, Goal::Close(_)) {
                return Ok(());
            }
        }
    }

    /// Closes the element that `binding` leads into, and gives it with the rest of the path.
    pub fn fetch_element(&mut self, binding: &Binding) -> Result<(Arc<Sealed>, Vec<Segment>)> {
        self.fetch_link(binding).map(|(sealed, link)| (sealed, link.rest))
    }

    fn fetch_link(&mut self, binding: &Binding) -> Result<(Arc<Sealed>, Link)> {
        self.bind()?;
        let mut link = self.link_input(binding)?;
        self.follow(&mut link, true)?;
        let sealed =
            self[link.element].sealed().cloned().ok_or_else(|| self.failure_of(link.element))?;
        Ok((sealed, link))
    }

    /// Closes the element that `binding` leads into, and reads what it names.
    pub fn fetch(&mut self, binding: &Binding) -> Result<Input> {
        let (sealed, link) = self.fetch_link(binding)?;
        reading(|| self.path_of(link.element, &link.rest), || Input::of(sealed, &link))
    }

    pub fn names(&mut self, path: &str, origin: &Origin) -> Result<Vec<String>> {
        self.bind()?;
        if path.is_empty() {
            return Ok(self.top_level().map(|id| self[id].path.to_string()).collect());
        }
        let mut link =
            self.link_subject(&Binding::untyped(path.to_owned()).written_at(origin.clone()))?;
        self.follow(&mut link, false)?;
        let containers = self[link.element].containers().iter();
        let Some(container) =
            containers.filter(|it| it.shape.is_named).find(|it| it.segments == link.rest)
        else {
            let problem = Problem::new(
                ProblemKind::WrongType,
                format!("`{path}` is not a `ModelMap`, so it has no names"),
            );
            return Err(problem.with_path(path).with_origin(origin.clone()).into());
        };
        Ok(container.children.iter().map(|id| self[*id].name().to_owned()).collect())
    }

    pub fn check(&mut self) -> Result<()> {
        self.bind()?;
        let owners: Vec<_> = self.top_level().filter(|id| self[*id].hides_targets()).collect();
        owners.iter().for_each(|owner| self.pursue(Goal::Open(*owner)));
        self.failures_of(owners.iter().copied().filter(|id| self.is_lost(Goal::Open(*id))))?;
        // What leads from one container into another can be followed only now that both are open.
        let mut problems = self.find_cycles(&owners, ElementId(0));
        for rule in &self.rules {
            let unbound = rule.inputs.iter().filter_map(|it| self.descend(&mut it.clone()).err());
            problems.extend(unbound.map(|problem| End::Input.blame(problem, &rule.info)));
        }
        Error::check(problems)
    }

    /// The top-level elements that closing everything closes.
    pub(super) fn wanted(&self) -> Vec<ElementId> {
        self.top_level()
            .filter(|id| !matches!(self[*id].standing, Standing::BuiltIn { is_used: false }))
            .collect()
    }

    pub fn close_each(&mut self) {
        self.pursue_each(self.wanted().into_iter().map(Goal::Close));
    }

    pub fn close_all(&mut self) -> Result<()> {
        let mut problems = self.bind_for_closing()?;
        self.close_each();
        let wanted = self.wanted();
        if wanted.iter().any(|id| self[*id].has_failed()) {
            self.unchecked = self.warnings_of_unchecked();
            problems
                .extend(self.failures_of(wanted).err().into_iter().flat_map(Error::into_problems));
        }
        Error::check(problems)
    }

    /// Binds, and gives the problems that need not stop closing: those of sources that name no
    /// element. No element lacks a rule for those, and they go on failing every `get`.
    pub(super) fn bind_for_closing(&mut self) -> Result<Vec<Problem>> {
        let Err(error) = self.bind() else { return Ok(Vec::new()) };
        let is_stray = |Pending { info, what }: &Pending| {
            matches!(info.stage, Stage::User | Stage::Arguments)
                && !matches!(info.label.origin.place(), Place::Code(_))
                && matches!(what, What::Rule(rule) if self.link_subject(&rule.subject).is_err())
        };
        let goes_on = self.cycles.is_empty() && self.pending.iter().all(is_stray);
        if goes_on { Ok(error.into_problems()) } else { Err(error) }
    }
}
