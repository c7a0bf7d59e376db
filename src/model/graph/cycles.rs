//! Finding cycles before any rule runs, and describing them.

use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::print_route;

use super::goals::{Goal, Need, Reason, collect_needs, is_settled};
use super::store::{ElementId, Graph};

/// A longer cycle is drawn with its middle left out.
const MOST_EDGES: usize = 16;

/// A dense graph has very many cycles, and drawing each costs its length.
const MOST_CYCLES: usize = 20;

/// The cycles that `starts` lead to, found by a depth-first search. Elements older than `first` are
/// skipped.
pub fn find_cycles(graph: &mut Graph, starts: &[ElementId], first: ElementId) -> Vec<Problem> {
    let in_progress = graph.new_traversal();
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
            graph[done.goal.element()].marks[done.goal.slot()] = explored;
            continue;
        }
        let Some(need) = waits.pop() else { return cycles };
        let mark = graph[need.goal.element()].marks[need.goal.slot()];
        if mark == in_progress && cycles.len() < MOST_CYCLES {
            cycles.push(draw_cycle(graph, &stack, need));
        } else if mark < in_progress
            && need.goal.element() >= first
            && !is_settled(graph, need.goal)
        {
            graph[need.goal.element()].marks[need.goal.slot()] = in_progress;
            let base = waits.len();
            stack.push((need, base));
            // A link that leads nowhere is reported when its goal is pursued.
            drop(collect_needs(graph, need.goal, &mut waits));
            waits[base..].reverse();
        }
    }
}

/// The cycle that `closing` makes with the goals on the stack, with the reason on each edge.
pub fn draw_cycle(graph: &Graph, stack: &[(Need, usize)], closing: Need) -> Problem {
    let start = stack.iter().rposition(|(need, _)| need.goal == closing.goal).unwrap_or(0);
    let needs = || stack[start..].iter().map(|(need, _)| *need);
    let edges = needs().zip(needs().skip(1).chain([closing]));
    let edges: Vec<_> = edges
        .filter(|(_, to)| !matches!(to.reason, Reason::Itself))
        .map(|(from, to)| (from.goal.element(), to))
        .collect();
    let path = &graph[closing.goal.element()].path;
    let mut problem = Problem::new(ProblemKind::Cycle, format!("`{path}` needs itself"));
    let hidden = MOST_EDGES / 2..edges.len().saturating_sub(MOST_EDGES / 2);
    for (position, (from, to)) in edges.iter().enumerate() {
        if !hidden.contains(&position) {
            problem = problem.with_note(draw_edge(graph, *from, *to));
        } else if position == hidden.start {
            problem = problem.with_note(format!("… and so on through {} more", hidden.len()));
        }
    }
    let origin = edges.iter().find_map(|(from, to)| match to.reason {
        Reason::Input(rule) => Some(graph[rule].info.label.origin.clone()),
        Reason::Reference(position) => Some(graph[*from].references()[position].1.origin.clone()),
        Reason::Itself | Reason::Child => None,
    });
    problem
        .with_help("remove one of these, or move what both sides need into an element of its own")
        .with_path(&**path)
        .with_origin(origin)
        .about_key()
}

fn draw_edge(graph: &Graph, from: ElementId, to: Need) -> String {
    let reason = match to.reason {
        Reason::Input(rule) => format!("an input of {}", graph[rule].info.citation()),
        Reason::Reference(position) => {
            let (route, link) = &graph[from].references()[position];
            format!("named by `{}` at {}", print_route(&graph[from].path, route), link.origin)
        }
        Reason::Itself | Reason::Child => "one of its elements".to_owned(),
    };
    format!("`{}` -> `{}`: {reason}", graph[from].path, graph[to.goal.element()].path)
}
