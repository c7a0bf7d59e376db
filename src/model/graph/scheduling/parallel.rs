//! Closing on several threads. Each round runs the rules of all the elements that are ready. Only
//! the calling thread touches the graph.

use foldhash::HashMap;

use super::readiness::poll_goal;
use super::round::run_round;
use crate::model::graph::closing::close_element;
use crate::model::graph::goals::{Goal, is_settled};
use crate::model::graph::opening::{finish_job, start_job};
use crate::model::graph::running::Job;
use crate::model::graph::store::{ElementId, Graph};

/// Deeper elements are left to the serial scheduler. That goes depth first, so it finds a type that
/// creates itself forever before the copies multiply.
const DEEPEST: usize = 3;

/// Closes as many of `elements` as it can. It leaves those that wait on a cycle or nest too deeply.
pub fn close_in_rounds(graph: &mut Graph, elements: Vec<ElementId>) {
    let due: Vec<_> = elements.into_iter().rev().map(Goal::Close).collect();
    let progress = due.iter().map(|goal| (*goal, GoalProgress::default())).collect();
    let mut scheduler = RoundScheduler { due, progress };
    while !scheduler.due.is_empty() {
        let mut jobs = Vec::new();
        while let Some(goal) = scheduler.due.pop() {
            jobs.extend(scheduler.advance(graph, goal));
        }
        for finished in run_round(jobs) {
            scheduler.due.push(Goal::Open(finished.element));
            finish_job(graph, finished);
        }
    }
}

struct RoundScheduler {
    /// The goals to examine next.
    due: Vec<Goal>,
    /// Every goal that has been due.
    progress: HashMap<Goal, GoalProgress>,
}

#[derive(Default)]
struct GoalProgress {
    /// How many goals it waits for.
    awaited: usize,
    /// The goals that wait for it.
    waiters: Vec<Goal>,
}

impl RoundScheduler {
    /// Does what can be done for `goal` on this thread, and returns the job that is left.
    fn advance(&mut self, graph: &mut Graph, goal: Goal) -> Option<Job> {
        let mut waits = Vec::new();
        if !is_settled(graph, goal)
            && !is_too_deep(graph, goal.element())
            && poll_goal(graph, goal, &mut waits)
        {
            match goal {
                Goal::Open(element) => {
                    if let Some(job) = start_job(graph, element) {
                        return Some(job);
                    }
                }
                Goal::Close(element) => close_element(graph, element),
            }
        }
        self.progress.entry(goal).or_default().awaited = waits.len();
        for need in waits.into_iter().rev() {
            let needed = self.progress.entry(need.goal).or_insert_with(|| {
                self.due.push(need.goal);
                GoalProgress::default()
            });
            needed.waiters.push(goal);
        }
        if is_settled(graph, goal) {
            self.wake_waiters(goal);
        }
        None
    }

    fn wake_waiters(&mut self, settled: Goal) {
        for waiter in std::mem::take(&mut self.progress.entry(settled).or_default().waiters) {
            let awaited = &mut self.progress.entry(waiter).or_default().awaited;
            *awaited -= 1;
            if *awaited == 0 {
                self.due.push(waiter);
            }
        }
    }
}

fn is_too_deep(graph: &Graph, id: ElementId) -> bool {
    graph.lineage(id).nth(DEEPEST + 1).is_some()
}
