//! What must happen before an element can open or close.
//!
//! | Goal | Needs |
//! |---|---|
//! | `Open(e)` | The inputs of `e`'s rules, other than its validation rules, are closed |
//! | `Close(e)` | `Open(e)`. Its children, its references and its validation rules' inputs are closed |
//!
//! An input inside a container first needs only that container's element to *open*. That shows
//! which child the input names, and then only that child has to close.

use enhance_runtime::problem::{Problem, Result};

use super::advice::{add_input_note, add_reference_note};
use super::links::{Resolution, descend};
use super::store::{ElementId, Graph, Link, RuleId};
use crate::model::rule::Stage;

/// A state for an element to reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Goal {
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

    /// Its index in `ModelElement::marks`.
    pub fn slot(self) -> usize {
        usize::from(matches!(self, Self::Close(_)))
    }
}

/// A goal that another goal needs first, and why.
#[derive(Clone, Copy)]
pub struct Need {
    pub goal: Goal,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub enum Reason {
    /// An element opens before it closes.
    Itself,
    /// It is an element of one of the containers.
    Child,
    /// It is an input of this rule.
    Input(RuleId),
    /// The reference at this position names it.
    Reference(usize),
}

/// Whether nothing is left to do for `goal`, because it was reached or has failed.
pub fn is_settled(graph: &Graph, goal: Goal) -> bool {
    let element = &graph[goal.element()];
    element.is_finished() || (matches!(goal, Goal::Open(_)) && element.is_open)
}

pub fn is_lost(graph: &Graph, goal: Goal) -> bool {
    let element = &graph[goal.element()];
    element.has_failed() && !(matches!(goal, Goal::Open(_)) && element.is_open)
}

/// What has to happen before `link` can be read. Moves the link down into open containers.
pub fn goal_of(graph: &Graph, link: &mut Link) -> Result<Goal, Problem> {
    if link.rest.is_empty() {
        return Ok(Goal::Close(link.element));
    }
    Ok(match descend(graph, link)? {
        Resolution::Settled => Goal::Close(link.element),
        Resolution::Contained | Resolution::Uncertain => Goal::Open(link.element),
    })
}

/// Appends everything that `goal` is known to need, met or not. Meeting those needs may reveal more.
/// Returns the problems of the links that lead nowhere.
pub fn collect_needs(graph: &mut Graph, goal: Goal, needs: &mut Vec<Need>) -> Vec<Problem> {
    let id = goal.element();
    let mut problems = Vec::new();
    if matches!(goal, Goal::Close(_)) {
        needs.push(Need { goal: Goal::Open(id), reason: Reason::Itself });
        needs.extend(
            graph[id]
                .children()
                .map(|child| Need { goal: Goal::Close(child), reason: Reason::Child }),
        );
        for position in 0..graph[id].references().len() {
            let mut link = graph[id].references()[position].1.clone();
            match goal_of(graph, &mut link) {
                Ok(goal) => needs.push(Need { goal, reason: Reason::Reference(position) }),
                Err(problem) => {
                    let route = &graph[id].references()[position].0;
                    problems.push(add_reference_note(graph, problem, id, route))
                }
            }
            graph[id].nested_mut().references[position].1 = link;
        }
    }
    // Validation rules run at closing, and all others at opening.
    for step in 0..graph[id].steps.len() {
        let rule = graph[id].steps[step].rule;
        if (graph[rule].info.stage == Stage::Validate) != matches!(goal, Goal::Close(_)) {
            continue;
        }
        let mut inputs = std::mem::take(&mut graph[rule].inputs);
        for link in &mut inputs {
            match goal_of(graph, link) {
                Ok(goal) => needs.push(Need { goal, reason: Reason::Input(rule) }),
                Err(problem) => problems.push(add_input_note(problem, &graph[rule].info)),
            }
        }
        graph[rule].inputs = inputs;
    }
    problems
}
