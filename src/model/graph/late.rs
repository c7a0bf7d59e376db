//! What can still be added once the model has been asked for something.

use std::sync::Arc;

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Schema;

use super::bind::End;
use super::element::{Element, Phase};
use super::{ElementId, Graph};
use crate::model::rule::{Binding, RuleInfo};

const TOO_LATE: &str = "apply and load everything before asking the model for an element";

/// A bound rule that found something by its type alone.
pub(super) struct TypeUse {
    rule: Arc<RuleInfo>,
    end: End,
    /// The rule has run once this has closed.
    element: ElementId,
}

/// What is added with a type that a rule may already have bound to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rival {
    Element,
    Service,
}

impl Graph {
    pub fn has_started(&self) -> bool {
        self.has_started
    }

    /// Whether `path` leads into an element whose own rules have yet to run.
    pub fn takes_rules_at(&self, path: &[Segment]) -> bool {
        self.element_at(path).is_some_and(|(element, _)| element.is_waiting())
    }

    /// The registered name of the type of the element at `path`.
    pub fn type_name_at(&self, path: &[Segment]) -> Option<Arc<str>> {
        let (element, _) = self.element_at(path).filter(|(_, rest)| rest.is_empty())?;
        element.contained()?.type_name.clone()
    }

    fn element_at(&self, path: &[Segment]) -> Option<(&Element, Vec<Segment>)> {
        let mut link = self.link_subject(&Binding::untyped(print_path(path))).ok()?;
        self.descend(&mut link).ok()?;
        Some((&self[link.element], link.rest))
    }

    pub(super) fn refuse_if_closed(
        &self,
        subject: &Binding,
        info: &RuleInfo,
    ) -> Result<(), Problem> {
        let Ok(mut link) = self.link_subject(subject) else { return Ok(()) };
        match self.descend(&mut link) {
            _ if self[link.element].is_waiting() => Ok(()),
            Ok(_) => Err(self.too_late(link.element, info, &subject.origin)),
            // An open container takes no new elements, so a name that it lacks stays unknown.
            Err(problem) => Err(match self[link.element].container_of(&link.rest) {
                Some(_) => problem.with_note(format!("it is too late to create one: {TOO_LATE}")),
                None => problem,
            }),
        }
    }

    pub(super) fn too_late(&self, element: ElementId, info: &RuleInfo, origin: &Origin) -> Problem {
        let path = &self[element].path;
        let state = match self[element].phase {
            Phase::Failed(_) => "has already failed",
            Phase::Closed(_) => "has already closed",
            _ => "was closed to changes when its own rules ran",
        };
        let message = format!("`{path}` {state}, so it takes no more rules");
        // The place of a file, a variable or an argument says it all.
        let has_name = matches!(origin.place(), Place::Code(_)) || info.plugin.is_some();
        let note = has_name.then(|| format!("the rule is {}", info.citation()));
        note.into_iter()
            .fold(Problem::new(ProblemKind::Locked, message), Problem::with_note)
            .with_help(TOO_LATE)
            .with_path(&**path)
            .with_origin(origin.clone())
            .about_key()
    }

    /// Remembers those of a rule's `bindings` that are by type.
    #[inline]
    pub(super) fn note_type_uses(
        &mut self,
        rule: &Arc<RuleInfo>,
        end: End,
        bindings: &[Binding],
        element: ElementId,
    ) {
        for wanted in bindings.iter().filter(|it| it.path.is_none()).filter_map(|it| it.wanted) {
            let used = TypeUse { rule: Arc::clone(rule), end, element };
            self.type_uses.entry(wanted.id).or_default().push(used);
        }
    }

    /// Refuses what would have made a rule ambiguous that is bound, and is still to run.
    pub(super) fn refuse_rival(
        &mut self,
        schema: &Schema,
        rival: Rival,
        origin: &Origin,
    ) -> Result<(), Problem> {
        let Some(uses) = self.type_uses.get_mut(&schema.id()) else { return Ok(()) };
        uses.retain(|it| {
            !matches!(
                self.elements[it.element.0 as usize].phase,
                Phase::Closed(_) | Phase::Failed(_)
            )
        });
        let is_affected = |it: &&TypeUse| rival == Rival::Element || matches!(it.end, End::Input);
        let Some(used) = uses.iter().find(is_affected) else { return Ok(()) };
        let message = format!("a second {} would make that type ambiguous", schema.name());
        Err(Problem::new(ProblemKind::Ambiguous, message)
            .with_note(format!("{} has bound to the first by its type", used.rule.citation()))
            .with_help("have that rule name the one that it means by its path")
            .with_origin(origin.clone()))
    }
}
