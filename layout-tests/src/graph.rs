//! Finds the circles in a directed graph, and the edges that are cheapest to cut.

use std::collections::{BTreeMap, BTreeSet};

/// The cost of cutting each edge, by its start and its end.
pub type Edges<N> = BTreeMap<(N, N), usize>;

/// The strongly connected components of two or more nodes: groups in which each reaches all others.
pub fn components<N: Copy + Ord>(edges: &Edges<N>) -> Vec<Vec<N>> {
    let mut successors: BTreeMap<N, Vec<N>> = BTreeMap::new();
    for &(from, to) in edges.keys() {
        successors.entry(from).or_default().push(to);
    }
    let reachable: BTreeMap<N, BTreeSet<N>> =
        successors.keys().map(|&node| (node, reachable_from(node, &successors))).collect();

    let mut components = BTreeSet::new();
    for (node, reached) in &reachable {
        let leads_back = |other: &N| reachable.get(other).is_some_and(|back| back.contains(node));
        let component: Vec<N> = reached.iter().copied().filter(leads_back).collect();
        if component.len() > 1 {
            components.insert(component);
        }
    }
    components.into_iter().collect()
}

fn reachable_from<N: Copy + Ord>(start: N, successors: &BTreeMap<N, Vec<N>>) -> BTreeSet<N> {
    let mut reached = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(node) = pending.pop() {
        for &next in successors.get(&node).into_iter().flatten() {
            if reached.insert(next) {
                pending.push(next);
            }
        }
    }
    reached
}

/// Orders `nodes` so that edges mostly lead to earlier nodes. Cutting the other edges leaves no
/// circle. The best order is too expensive to find, so this moves one node at a time to its best
/// position, until no move helps.
pub fn layers<N: Copy + Ord>(nodes: &[N], edges: &Edges<N>) -> Vec<N> {
    let cost = |from: N, to: N| edges.get(&(from, to)).copied().unwrap_or(0);
    let mut order = nodes.to_vec();
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        for &node in nodes {
            let current = order.iter().take_while(|&&other| other != node).count();
            order.remove(current);

            // In first position, every edge from the node leads to a later one. Moving it past
            // another node turns the edges between those two around.
            let mut costs = vec![order.iter().map(|&other| cost(node, other)).sum::<usize>()];
            for (position, &other) in order.iter().enumerate() {
                costs.push(costs[position] + cost(other, node) - cost(node, other));
            }
            let mut best = current;
            for position in 0..costs.len() {
                if costs[position] < costs[best] {
                    best = position;
                }
            }

            order.insert(best, node);
            has_improved |= best != current;
        }
    }
    order
}
