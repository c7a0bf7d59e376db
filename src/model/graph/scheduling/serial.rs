//! Pursuing goals depth first on the calling thread. The stack is explicit, so a chain of any length
//! closes on a thread with a small stack.

use super::readiness::poll_goal;
use crate::model::graph::closing::close_element;
use crate::model::graph::cycles::draw_cycle;
use crate::model::graph::failure::fail_element;
use crate::model::graph::goals::{Goal, Need, Reason, is_settled};
use crate::model::graph::opening::{finish_job, start_job};
use crate::model::graph::store::{Graph, Link, Step};

/// Reaches `goal`, or fails its element.
pub fn pursue(graph: &mut Graph, goal: Goal) {
    pursue_each(graph, [goal]);
}

pub fn pursue_each(graph: &mut Graph, goals: impl IntoIterator<Item = Goal>) {
    let mut scheduler = Scheduler::default();
    for goal in goals {
        if !is_settled(graph, goal) && !reach_at_once(graph, goal) {
            scheduler.search(graph, goal);
        }
    }
}

/// Both lists are empty between searches, so that many goals can share their memory.
#[derive(Default)]
struct Scheduler {
    /// The goals in progress, each with the position in `waits` at which its own needs start.
    stack: Vec<(Need, usize)>,
    /// The unmet needs of the goals on the stack. The next one to pursue is last.
    waits: Vec<Need>,
}

impl Scheduler {
    fn search(&mut self, graph: &mut Graph, target: Goal) {
        let Self { stack, waits } = self;
        let in_progress = graph.new_traversal();
        stack.push((Need { goal: target, reason: Reason::Itself }, 0));
        graph[target.element()].marks[target.slot()] = in_progress;
        while let Some(&(Need { goal, .. }, first)) = stack.last() {
            if is_settled(graph, goal) {
                waits.truncate(first);
                stack.pop();
            } else if waits.len() > first
                && let Some(need) = waits.pop()
            {
                if is_settled(graph, need.goal) {
                    continue;
                }
                let mark = &mut graph[need.goal.element()].marks[need.goal.slot()];
                if *mark == in_progress {
                    let cycle = draw_cycle(graph, stack, need);
                    fail_element(graph, goal.element(), vec![cycle], Vec::new());
                } else {
                    *mark = in_progress;
                    stack.push((need, waits.len()));
                }
            } else if poll_goal(graph, goal, waits) {
                perform(graph, goal);
            } else {
                waits[first..].reverse();
            }
        }
    }
}

/// The fast path for the common case: an element whose inputs have all closed needs no search,
/// unless opening it reveals more needs. Returns whether the goal is settled.
fn reach_at_once(graph: &mut Graph, goal: Goal) -> bool {
    let id = goal.element();
    let is_closed = |link: &Link| link.rest.is_empty() && graph[link.element].sealed().is_some();
    let has_inputs = |step: &Step| graph[step.rule].inputs.iter().all(is_closed);
    if !graph[id].is_waiting() || !graph[id].steps.iter().all(has_inputs) {
        return false;
    }
    perform(graph, Goal::Open(id));
    if !is_settled(graph, goal) && graph[id].is_plain {
        perform(graph, goal);
    }
    is_settled(graph, goal)
}

fn perform(graph: &mut Graph, goal: Goal) {
    match goal {
        Goal::Open(element) => {
            if let Some(job) = start_job(graph, element) {
                finish_job(graph, job.run());
            }
        }
        Goal::Close(element) => close_element(graph, element),
    }
}
