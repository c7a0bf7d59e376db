//! Finding cycles before any rule runs, and drawing them.

use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::print_route;

use super::schedule::{Goal, Need, Reason};
use super::{ElementId, Graph};

/// A longer cycle is drawn with its middle left out.
const MOST_EDGES: usize = 16;
/// A tangle has very many cycles, and drawing each costs its length.
const MOST_CYCLES: usize = 20;

impl Graph {
    /// The cycles that `starts` lead to, among the elements from `first` on.
    pub(super) fn find_cycles(&mut self, starts: &[ElementId], first: ElementId) -> Vec<Problem> {
        let in_progress = self.new_traversal();
        let explored = in_progress + 1;
        let mut cycles = Vec::new();
        let mut stack: Vec<(Need, usize)> = Vec::new();
        let mut waits: Vec<_> = starts
            .iter()
            .rev()
            .map(|id| Need { goal: Goal::Close(*id), reason: Reason::Itself })
            .collect();
        loop {
            if let Some((done, _)) = stack.pop_if(|(_, base)| waits.len() == *base) {
                self[done.goal.element()].marks[done.goal.slot()] = explored;
                continue;
            }
            let Some(need) = waits.pop() else { return cycles };
            let mark = self[need.goal.element()].marks[need.goal.slot()];
            if mark == in_progress && cycles.len() < MOST_CYCLES {
                cycles.push(self.draw_cycle(&stack, need));
            } else if mark < in_progress
                && need.goal.element() >= first
                && !self.is_settled(need.goal)
            {
                self[need.goal.element()].marks[need.goal.slot()] = in_progress;
                let base = waits.len();
                stack.push((need, base));
                // What does not bind is reported by whoever needs it.
                drop(self.needs(need.goal, &mut waits));
                waits[base..].reverse();
            }
        }
    }

    /// The cycle that `closing` makes with the goals on the stack, with the reason on each edge.
    pub(super) fn draw_cycle(&self, stack: &[(Need, usize)], closing: Need) -> Problem {
        let start = stack.iter().rposition(|(need, _)| need.goal == closing.goal).unwrap_or(0);
        let needs = || stack[start..].iter().map(|(need, _)| *need);
        let edges = needs().zip(needs().skip(1).chain([closing]));
        let edges: Vec<_> = edges
            .filter(|(_, to)| !matches!(to.reason, Reason::Itself))
            .map(|(from, to)| (from.goal.element(), to))
            .collect();
        let path = &self[closing.goal.element()].path;
        let mut problem = Problem::new(ProblemKind::Cycle, format!("`{path}` needs itself"));
        let hidden = MOST_EDGES / 2..edges.len().saturating_sub(MOST_EDGES / 2);
        for (position, (from, to)) in edges.iter().enumerate() {
            if !hidden.contains(&position) {
                problem = problem.with_note(self.draw_edge(*from, *to));
            } else if position == hidden.start {
                problem = problem.with_note(format!("… and so on through {} more", hidden.len()));
            }
        }
        let origin = edges.iter().find_map(|(from, to)| match to.reason {
            Reason::Input(rule) => Some(self[rule].info.label.origin.clone()),
            Reason::Reference(position) => {
                Some(self[*from].references()[position].1.origin.clone())
            }
            Reason::Itself | Reason::Child => None,
        });
        problem
            .with_help(
                "remove one of these, or move what both sides need into an element of its own",
            )
            .with_path(&**path)
            .with_origin(origin)
            .about_key()
    }

    fn draw_edge(&self, from: ElementId, to: Need) -> String {
        let reason = match to.reason {
            Reason::Input(rule) => format!("an input of {}", self[rule].info.citation()),
            Reason::Reference(position) => {
                let (route, link) = &self[from].references()[position];
                format!("named by `{}` at {}", print_route(&self[from].path, route), link.origin)
            }
            Reason::Itself | Reason::Child => "one of its elements".to_owned(),
        };
        format!("`{}` -> `{}`: {reason}", self[from].path, self[to.goal.element()].path)
    }
}
