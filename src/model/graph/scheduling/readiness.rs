//! Whether a goal can be worked on now.

use crate::model::graph::failure::fail_element;
use crate::model::graph::goals::{Goal, Need, collect_needs, is_lost, is_settled};
use crate::model::graph::store::Graph;

/// Whether all of `goal`'s needs are met. Appends the unmet ones to `waits`. If there are none to
/// wait for, but one has failed or leads nowhere, this fails the goal's element.
pub fn poll_goal(graph: &mut Graph, goal: Goal, waits: &mut Vec<Need>) -> bool {
    let first = waits.len();
    let problems = collect_needs(graph, goal, waits);
    // Opening an element moves links down into its containers. Those needs go first, so that the
    // order of the others, and any cycle that is reported, does not depend on what was already open.
    let is_opening = |need: &Need| matches!(need.goal, Goal::Open(_));
    let opens_first =
        waits[first..].iter().any(|need| is_opening(need) && !is_settled(graph, need.goal));

    // Filters `waits[first..]` in place.
    let mut kept = first;
    let mut causes = Vec::new();
    for position in first..waits.len() {
        let need = waits[position];
        if !is_settled(graph, need.goal) {
            if is_opening(&need) || !opens_first {
                waits[kept] = need;
                kept += 1;
            }
        } else if is_lost(graph, need.goal) {
            causes.push(need.goal.element());
        }
    }
    waits.truncate(kept);
    if kept > first {
        return false;
    }
    if problems.is_empty() && causes.is_empty() {
        return true;
    }
    fail_element(graph, goal.element(), problems, causes);
    false
}
