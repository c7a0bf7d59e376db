//! Working towards an element: what it needs comes first. The stack is explicit, so a chain of any
//! length closes on a small thread.

use enhance_runtime::problem::{Problem, Result};

use super::bind::End;
use super::element::{Phase, Step};
use super::link::{Link, Reach};
use super::{ElementId, Graph, RuleId};
use crate::model::rule::Stage;

/// Something to bring about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    /// The element's own rules have run.
    Open(ElementId),
    /// The element and all in it are closed.
    Close(ElementId),
}

impl Goal {
    pub fn element(self) -> ElementId {
        let (Self::Open(element) | Self::Close(element)) = self;
        element
    }

    pub fn slot(self) -> usize {
        usize::from(matches!(self, Self::Close(_)))
    }
}

/// A goal that another goal needs first, and why.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub goal: Goal,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// An element opens before it closes.
    Itself,
    /// It is an element of one of the containers.
    Child,
    /// It is an input of this rule.
    Input(RuleId),
    /// The reference at this position names it.
    Reference(usize),
}

impl Graph {
    /// Whether nothing is left to do for `goal`, because it was reached or has failed.
    pub(super) fn is_settled(&self, goal: Goal) -> bool {
        let element = &self[goal.element()];
        matches!(element.phase, Phase::Closed(_) | Phase::Failed(_))
            || (matches!(goal, Goal::Open(_)) && element.is_open)
    }

    /// Whether `goal` can no longer be reached.
    pub(super) fn is_lost(&self, goal: Goal) -> bool {
        let element = &self[goal.element()];
        element.has_failed() && !(matches!(goal, Goal::Open(_)) && element.is_open)
    }

    /// What has to happen before `link` can be read. Open containers move the link on.
    pub(super) fn goal_of(&self, link: &mut Link) -> Result<Goal, Problem> {
        if link.rest.is_empty() {
            return Ok(Goal::Close(link.element));
        }
        Ok(match self.descend(link)? {
            Reach::Settled => Goal::Close(link.element),
            Reach::Contained | Reach::Uncertain => Goal::Open(link.element),
        })
    }

    /// Appends all that `goal` is known to need, met or not. Meeting them may reveal more.
    pub(super) fn needs(&mut self, goal: Goal, needs: &mut Vec<Need>) -> Vec<Problem> {
        let id = goal.element();
        let mut problems = Vec::new();
        if matches!(goal, Goal::Close(_)) {
            needs.push(Need { goal: Goal::Open(id), reason: Reason::Itself });
            needs.extend(
                self[id]
                    .children()
                    .map(|child| Need { goal: Goal::Close(child), reason: Reason::Child }),
            );
            for position in 0..self[id].references().len() {
                let mut link = self[id].references()[position].1.clone();
                match self.goal_of(&mut link) {
                    Ok(goal) => needs.push(Need { goal, reason: Reason::Reference(position) }),
                    Err(problem) => {
                        let route = &self[id].references()[position].0;
                        problems.push(self.blame_reference(problem, id, route))
                    }
                }
                self[id].nested_mut().references[position].1 = link;
            }
        }
        for step in 0..self[id].steps.len() {
            let rule = self[id].steps[step].rule;
            if (self[rule].info.stage == Stage::Validate) != matches!(goal, Goal::Close(_)) {
                continue;
            }
            let mut inputs = std::mem::take(&mut self[rule].inputs);
            for link in &mut inputs {
                match self.goal_of(link) {
                    Ok(goal) => needs.push(Need { goal, reason: Reason::Input(rule) }),
                    Err(problem) => problems.push(End::Input.blame(problem, &self[rule].info)),
                }
            }
            self[rule].inputs = inputs;
        }
        problems
    }

    /// Appends what `goal` still waits for. If that is nothing, it fails the element where a need
    /// is lost, and says whether the goal is ready to be worked on.
    pub(super) fn is_ready(&mut self, goal: Goal, waits: &mut Vec<Need>) -> bool {
        let first = waits.len();
        let problems = self.needs(goal, waits);
        // Opening moves links on. It comes first, so that the order of the rest, and with it the
        // cycle that is drawn, does not depend on what happened to be open already.
        let is_opening = |need: &Need| matches!(need.goal, Goal::Open(_));
        let opens_first =
            waits[first..].iter().any(|it| is_opening(it) && !self.is_settled(it.goal));
        let (mut kept, mut causes) = (first, Vec::new());
        for position in first..waits.len() {
            let need = waits[position];
            if !self.is_settled(need.goal) {
                if is_opening(&need) || !opens_first {
                    waits[kept] = need;
                    kept += 1;
                }
            } else if self.is_lost(need.goal) {
                causes.push(need.goal.element());
            }
        }
        waits.truncate(kept);
        if kept == first && !(problems.is_empty() && causes.is_empty()) {
            self.fail(goal.element(), problems, causes);
            return false;
        }
        kept == first
    }

    /// Reaches `goal`, or fails its element.
    pub(super) fn pursue(&mut self, goal: Goal) {
        self.pursue_each([goal]);
    }

    pub(super) fn pursue_each(&mut self, goals: impl IntoIterator<Item = Goal>) {
        let (mut stack, mut waits) = (Vec::new(), Vec::new());
        for goal in goals {
            self.pursue_on(goal, &mut stack, &mut waits);
        }
    }

    /// Takes its two lists empty and leaves them so, which lets many goals share their memory.
    fn pursue_on(&mut self, goal: Goal, stack: &mut Vec<(Need, usize)>, waits: &mut Vec<Need>) {
        if self.is_settled(goal) || self.reach_at_once(goal) {
            return;
        }
        let in_progress = self.new_traversal();
        stack.push((Need { goal, reason: Reason::Itself }, 0));
        self[goal.element()].marks[goal.slot()] = in_progress;
        while let Some(&(Need { goal, .. }, first)) = stack.last() {
            if self.is_settled(goal) {
                waits.truncate(first);
                stack.pop();
            } else if let Some(need) = (waits.len() > first).then(|| waits.pop()).flatten() {
                if self.is_settled(need.goal) {
                    continue;
                }
                let mark = &mut self[need.goal.element()].marks[need.goal.slot()];
                if std::mem::replace(mark, in_progress) != in_progress {
                    stack.push((need, waits.len()));
                    continue;
                }
                let cycle = self.draw_cycle(stack, need);
                self.fail(goal.element(), vec![cycle], Vec::new());
            } else if self.is_ready(goal, waits) {
                self.perform(goal);
            } else {
                waits[first..].reverse();
            }
        }
    }

    /// Settles the goal of an element whose inputs have all closed, unless opening it reveals more
    /// that it needs. Most elements are like that, and are spared the search.
    fn reach_at_once(&mut self, goal: Goal) -> bool {
        let id = goal.element();
        let is_closed = |link: &Link| link.rest.is_empty() && self[link.element].sealed().is_some();
        let has_inputs = |step: &Step| self[step.rule].inputs.iter().all(is_closed);
        if !self[id].is_waiting() || !self[id].steps.iter().all(has_inputs) {
            return false;
        }
        self.perform(Goal::Open(id));
        if !self.is_settled(goal) && self[id].is_plain {
            self.perform(goal);
        }
        self.is_settled(goal)
    }

    fn perform(&mut self, goal: Goal) {
        match goal {
            Goal::Open(element) => {
                if let Some(job) = self.start(element) {
                    self.install(job.run());
                }
            }
            Goal::Close(element) => self.close(element),
        }
    }

    /// A mark that no element has yet. The one after it is free too.
    pub(super) fn new_traversal(&mut self) -> u32 {
        self.traversal += 2;
        self.traversal
    }
}
