//! Elements that fail, and what is reported of them.

use std::collections::HashSet;

use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::route::{Route, print_route};
use enhance_runtime::wording::listing;
use indexmap::IndexMap;

use super::element::{Failure, Phase};
use super::masking::secret_reference;
use super::{ElementId, Graph};

impl Graph {
    /// Fails an element with problems of its own, or because of other elements that failed.
    pub(super) fn fail(&mut self, id: ElementId, problems: Vec<Problem>, causes: Vec<ElementId>) {
        self.has_started = true;
        let problems = self.with_plugin_notes(problems);
        let causes: Vec<_> = causes.into_iter().map(|cause| self.root_cause(cause)).collect();
        let culprit =
            causes.first().filter(|_| problems.is_empty()).map(|id| match &self[*id].phase {
                Phase::Failed(failure) => failure.culprit.unwrap_or(*id),
                _ => *id,
            });
        let remains = match std::mem::replace(&mut self[id].phase, Phase::Running) {
            Phase::Open(parts) => Some(self.seal(id, *parts)),
            Phase::Closed(sealed) => Some(sealed),
            _ => None,
        };
        self[id].phase = Phase::Failed(Box::new(Failure { problems, causes, culprit, remains }));
    }

    /// Passes over an element that only handed a failure on, so that asking for each element of a
    /// failed chain stays linear.
    fn root_cause(&self, id: ElementId) -> ElementId {
        match &self[id].phase {
            Phase::Failed(it) if it.problems.is_empty() && it.causes.len() == 1 => it.causes[0],
            _ => id,
        }
    }

    /// The problems behind the failure of `elements`, each once, causes first.
    fn problems_of(
        &self,
        elements: impl IntoIterator<Item = ElementId>,
    ) -> Vec<(ElementId, &Problem)> {
        let mut seen = HashSet::new();
        let mut problems = Vec::new();
        for start in elements {
            let mut stack = vec![(start, false)];
            while let Some((id, has_causes_behind)) = stack.pop() {
                let Phase::Failed(failure) = &self[id].phase else { continue };
                if has_causes_behind {
                    problems.extend(failure.problems.iter().map(|problem| (id, problem)));
                } else if seen.insert(id) {
                    stack.push((id, true));
                    stack.extend(failure.causes.iter().rev().map(|cause| (*cause, false)));
                }
            }
        }
        // One rule on many elements can fail them all in the same words.
        let mut said = HashSet::new();
        problems.retain(|(_, problem)| said.insert(problem.to_string()));
        problems
    }

    pub(super) fn failures_of(&self, elements: impl IntoIterator<Item = ElementId>) -> Result<()> {
        Error::check(
            self.problems_of(elements).into_iter().map(|(_, problem)| problem.clone()).collect(),
        )
    }

    /// A warning for each failure that kept the rules of other elements from running.
    pub(super) fn warnings_of_unchecked(&self) -> Vec<Problem> {
        let mut unchecked: IndexMap<ElementId, Vec<&str>> = IndexMap::new();
        for (id, _) in self.in_order() {
            if let Phase::Failed(failure) = &self[id].phase
                && let (Some(culprit), None) = (failure.culprit, &failure.remains)
            {
                unchecked.entry(culprit).or_default().push(&self[id].path);
            }
        }
        let warning = |(culprit, paths): (ElementId, Vec<&str>)| {
            let culprit = &*self[culprit].path;
            let message = format!(
                "{} could not be checked, because `{culprit}` failed",
                listing(&paths, "and")
            );
            Problem::new(ProblemKind::Failed, message).with_path(culprit)
        };
        unchecked.into_iter().map(warning).collect()
    }

    /// Why `asked` failed. A problem of some other element says so.
    pub(super) fn failure_of(&self, asked: ElementId) -> Error {
        let is_inside = |id: ElementId| self.lineage(id).any(|id| id == asked);
        let explain = |(id, problem): (ElementId, &Problem)| match is_inside(id) {
            true => problem.clone(),
            false => problem.clone().with_note(format!(
                "`{}` cannot close because `{}` failed",
                self[asked].path, self[id].path
            )),
        };
        Error::from_problems(self.problems_of([asked]).into_iter().map(explain).collect())
    }

    pub(super) fn blame_reference(
        &self,
        problem: Problem,
        owner: ElementId,
        route: &Route,
    ) -> Problem {
        let reference = print_route(&self[owner].path, route);
        if self[owner]
            .open_view()
            .and_then(|it| it.follow(route))
            .is_some_and(|view| view.secrecy.is_secret())
        {
            return secret_reference(&problem, &reference);
        }
        problem.with_note(format!("`{reference}` refers to it"))
    }

    /// The warnings that belong to no element, and then each element's, in creation order.
    pub fn all_warnings(&self) -> Vec<Problem> {
        let of_element = |id: ElementId| match &self[id].phase {
            Phase::Open(parts) => &parts.session.warnings[..],
            Phase::Closed(sealed) => &sealed.warnings[..],
            Phase::Failed(failure) => {
                failure.remains.as_ref().map_or(&[][..], |remains| &remains.warnings[..])
            }
            Phase::Waiting(_) | Phase::Running => &[],
        };
        let of_elements = self.in_order().into_iter().flat_map(|(id, _)| of_element(id));
        let warnings = self.warnings.iter().chain(of_elements).chain(&self.unchecked);
        self.with_plugin_notes(warnings.cloned().collect())
    }
}
