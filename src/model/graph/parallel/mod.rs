//! Closing on several threads. Each round runs the rules of all the elements that are ready; the
//! graph itself is only ever touched by the calling thread.

mod round;

use std::collections::HashMap;

use enhance_runtime::problem::Result;

use super::job::Job;
use super::schedule::Goal;
use super::{ElementId, Graph};

/// Deeper elements are left to the serial pass, which goes depth first and so finds a type that
/// creates itself for ever before its copies multiply.
const DEEPEST: usize = 3;

/// A goal that has been looked at.
#[derive(Default)]
struct Progress {
    /// How many goals it waits for.
    awaited: usize,
    /// The goals that wait for it.
    waiters: Vec<Goal>,
}

impl Graph {
    pub fn close_all_parallel(&mut self) -> Result<()> {
        self.bind_for_closing()?;
        let mut due: Vec<_> = self.wanted().into_iter().rev().map(Goal::Close).collect();
        let mut progress: HashMap<Goal, Progress> =
            due.iter().map(|goal| (*goal, Progress::default())).collect();
        while !due.is_empty() {
            let mut jobs = Vec::new();
            while let Some(goal) = due.pop() {
                jobs.extend(self.advance(goal, &mut progress, &mut due));
            }
            for done in round::run(jobs) {
                due.push(Goal::Open(done.element));
                self.install(done);
            }
        }
        // What is left waits on a cycle. The serial pass draws it, and orders all the problems.
        self.close_all()
    }

    /// Does what can be done for `goal` on this thread, and gives the job that is left.
    fn advance(
        &mut self,
        goal: Goal,
        progress: &mut HashMap<Goal, Progress>,
        due: &mut Vec<Goal>,
    ) -> Option<Job> {
        let mut waits = Vec::new();
        if !self.is_settled(goal)
            && !self.is_too_deep(goal.element())
            && self.is_ready(goal, &mut waits)
        {
            match goal {
                Goal::Open(element) => {
                    if let Some(job) = self.start(element) {
                        return Some(job);
                    }
                }
                Goal::Close(element) => self.close(element),
            }
        }
        progress.entry(goal).or_default().awaited = waits.len();
        for need in waits.into_iter().rev() {
            let needed = progress.entry(need.goal).or_insert_with(|| {
                due.push(need.goal);
                Progress::default()
            });
            needed.waiters.push(goal);
        }
        if self.is_settled(goal) {
            for waiter in std::mem::take(&mut progress.entry(goal).or_default().waiters) {
                let awaited = &mut progress.entry(waiter).or_default().awaited;
                *awaited -= 1;
                due.extend((*awaited == 0).then_some(waiter));
            }
        }
        None
    }

    fn is_too_deep(&self, id: ElementId) -> bool {
        std::iter::successors(self[id].parent(), |id| self[*id].parent()).nth(DEEPEST).is_some()
    }
}
