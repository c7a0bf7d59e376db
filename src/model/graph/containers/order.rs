//! The partial order of a map's children.
//!
//! The next child is always the oldest one that waits for no other. If `test`, `docs` and `lint`
//! are created in that order, `order("lint", "test")` gives `docs`, `lint`, `test`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use enhance_engine::read::value_of;
use enhance_engine::secrecy::{secrecy_of, secret_as_name};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::ORDER;
use enhance_runtime::value::Value;

use super::builder::ContainerBuilder;
use crate::model::graph::advice::names_near;
use crate::model::graph::store::{Container, ContainerId, Graph, Precedence};

/// A longer loop is reported with only this many of its pairs.
const MOST_PAIRS_SHOWN: usize = 16;

impl ContainerBuilder<'_> {
    /// Records a list of names that come one after another, or a list of such lists.
    pub fn add_order(&mut self, item: Item) {
        let origin = item.origin.clone();
        if secrecy_of(&item).is_secret() {
            return self.problems.push(secret_as_name().with_path(self.path()).with_origin(origin));
        }
        let is_list =
            |item: &Item| matches!(item.data, Data::List(_) | Data::Value(Value::List(_)));
        match item.opened().data {
            Data::Add(data) => self.add_order(data.at(origin)),
            Data::List(chains) if chains.iter().all(is_list) && !chains.is_empty() => {
                for chain in chains {
                    self.add_order(chain);
                }
            }
            data => match names_in(&value_of(&data)) {
                Some(names) if names.len() >= 2 => self.add_chain(&names, &origin),
                _ => self.problems.push(malformed_order(self.path(), origin)),
            },
        }
    }

    /// Forgets a removed child, unless it was created again. Removing `b` from `a`, `b`, `c` leaves
    /// `a` before `c`.
    pub fn remove_from_order(&mut self, name: &str) {
        if self.graph.child(self.container(), &Segment::Key(name.to_owned())).is_some() {
            return;
        }
        let ContainerId { owner, position } = self.container_id;
        let order = self.graph[owner].nested_mut().containers.order_mut(position);
        let mut before: Vec<_> = order.extract_if(.., |pair| pair.names[1] == name).collect();
        let after: Vec<_> = order.extract_if(.., |pair| pair.names[0] == name).collect();
        before.retain(|pair| pair.names[0] != name);
        for Precedence { names: [first, _], .. } in &before {
            for Precedence { names: [_, second], origin } in &after {
                let names = [first.clone(), second.clone()];
                if !order.iter().any(|known| known.names == names) {
                    order.push(Precedence { names, origin: origin.clone() });
                }
            }
        }
    }

    fn add_chain(&mut self, names: &[String], origin: &Origin) {
        let ContainerId { owner, position } = self.container_id;
        let order = self.graph[owner].nested_mut().containers.order_mut(position);
        for pair in names.windows(2) {
            let names = [pair[0].clone(), pair[1].clone()];
            order.push(Precedence { names, origin: origin.clone() });
        }
    }
}

/// The names in a list of strings, or in an argument such as `lint,test`.
fn names_in(chain: &Value) -> Option<Vec<String>> {
    if let Some(text) = chain.as_str() {
        return Some(text.split(',').map(|name| name.trim().to_owned()).collect());
    }
    chain.as_list()?.iter().map(|name| name.as_str().map(str::to_owned)).collect()
}

fn malformed_order(path: &str, origin: Origin) -> Problem {
    let message = format!("an order of `{path}` needs the names of two or more elements");
    Problem::new(ProblemKind::InvalidValue, message)
        .with_help(format!(
            "write `order(\"first\", \"second\")`, or `\"{ORDER}\" = [[\"first\", \"second\"]]` in a file"
        ))
        .with_path(path)
        .with_origin(origin)
        .about_key()
}

/// Sorts the children of a container, or returns the reasons why they cannot be sorted.
pub fn sort_children(graph: &mut Graph, id: ContainerId) -> Vec<Problem> {
    let container = graph.container(id);
    if container.order.is_empty() {
        return Vec::new();
    }
    let mut problems = Vec::new();
    let mut pairs = Vec::new();
    for Precedence { names, origin } in &container.order {
        match names.each_ref().map(|name| position_of(graph, container, name)) {
            [Ok(first), Ok(second)] => pairs.push([first, second]),
            found => {
                let unknown = found.into_iter().filter_map(Result::err);
                problems.extend(unknown.map(|problem| problem.with_origin(origin.clone())));
            }
        }
    }
    if !problems.is_empty() {
        problems.dedup();
        return problems;
    }
    let sorted = sorted_positions(container.children.len(), &pairs);
    if sorted.len() < container.children.len() {
        return vec![loop_problem(container, &pairs, &sorted)];
    }
    let children = sorted.into_iter().map(|position| container.children[position]).collect();
    *graph[id.owner].nested_mut().containers.children_mut(id.position) = children;
    Vec::new()
}

fn position_of(graph: &Graph, container: &Container, name: &str) -> Result<usize, Problem> {
    let child = graph.child(container, &Segment::Key(name.to_owned()));
    // Ids grow in creation order, so the unsorted children ascend.
    child.and_then(|child| container.children.binary_search(&child).ok()).ok_or_else(|| {
        let known = names_near(graph, name, &container.children, &container.names);
        let message = format!("`{}` has no element `{name}` to order", container.path);
        Problem::new(ProblemKind::UnknownName, message)
            .with_unknown_name(name, known, "elements")
            .with_path(container.path_of(name))
            .about_key()
    })
}

/// Kahn's algorithm. The positions on a loop, and those after one, are left out.
fn sorted_positions(count: usize, pairs: &[[usize; 2]]) -> Vec<usize> {
    let mut followers = vec![Vec::new(); count];
    let mut awaited = vec![0_usize; count];
    for [first, second] in pairs {
        followers[*first].push(*second);
        awaited[*second] += 1;
    }
    let mut ready: BinaryHeap<_> =
        (0..count).filter(|position| awaited[*position] == 0).map(Reverse).collect();
    let mut sorted = Vec::with_capacity(count);
    while let Some(Reverse(next)) = ready.pop() {
        sorted.push(next);
        for follower in &followers[next] {
            awaited[*follower] -= 1;
            if awaited[*follower] == 0 {
                ready.push(Reverse(*follower));
            }
        }
    }
    sorted
}

/// Every unsorted child waits for another unsorted one, so going backwards must end in a loop.
fn loop_problem(container: &Container, pairs: &[[usize; 2]], sorted: &[usize]) -> Problem {
    let mut is_sorted = vec![false; container.children.len()];
    for position in sorted {
        is_sorted[*position] = true;
    }
    // For each child, the index of one pair that holds it back.
    let mut blockers = vec![None; is_sorted.len()];
    for (index, [first, second]) in pairs.iter().enumerate() {
        if !is_sorted[*first] {
            blockers[*second] = Some(index);
        }
    }
    let mut walked = Vec::new();
    let mut child = is_sorted.iter().position(|is_sorted| !is_sorted).unwrap_or_default();
    while let Some(index) = blockers[child].take() {
        walked.push(index);
        child = pairs[index][0];
    }
    let start = walked.iter().position(|index| pairs[*index][1] == child).unwrap_or_default();
    let in_loop = &walked[start..];

    let message = format!("the order of `{}` has a loop", container.path);
    let mut problem = Problem::new(ProblemKind::Cycle, message);
    for index in in_loop.iter().rev().take(MOST_PAIRS_SHOWN) {
        let Precedence { names: [first, second], origin } = &container.order[*index];
        problem = problem.with_note(format!("`{first}` comes before `{second}`, at {origin}"));
    }
    let hidden = in_loop.len().saturating_sub(MOST_PAIRS_SHOWN);
    problem
        .with_notes((hidden > 0).then(|| format!("… and so on through {hidden} more")))
        .with_help("remove one of these")
        .with_path(&container.path)
        .with_origin(in_loop.iter().max().map(|latest| container.order[*latest].origin.clone()))
        .about_key()
}
