//! The order and the length of a list of problems.

use std::collections::HashMap;

use super::Problem;
use crate::origin::{Origin, Place};

/// The longest list of problems or warnings. The last one then says how many more there are.
pub const MOST_PROBLEMS: usize = 10_000;
/// The most problems that are printed together.
const MOST_PRINTED: usize = 100;

/// `problems` cut to [`MOST_PROBLEMS`], with one omission at the end for all that are left out.
pub fn capped(mut problems: Vec<Problem>) -> Vec<Problem> {
    let total = count(&problems);
    problems.retain(|problem| problem.omitted() == 0);
    if total > problems.len().min(MOST_PROBLEMS) {
        problems.truncate(MOST_PROBLEMS - 1);
        problems.push(Problem::omission(total - problems.len()));
    }
    problems
}

/// Sorts by file and line. Each file, and each problem that is in none, stays where it first appears.
pub(super) fn sorted(problems: &[Problem]) -> Vec<Problem> {
    let mut first_of_file = HashMap::new();
    let mut keys = Vec::with_capacity(problems.len());
    for (position, problem) in problems.iter().enumerate() {
        keys.push(match problem.origin().map(Origin::place) {
            Some(Place::Text { text, start, .. }) => {
                let file = *first_of_file.entry(text.name()).or_insert(position);
                (file, text.position(*start as usize), position)
            }
            _ => (position, (0, 0), position),
        });
    }
    keys.sort_unstable();
    keys.into_iter().map(|(.., position)| problems[position].clone()).collect()
}

/// The problems to print, in order, and how many more there are.
pub fn printed(problems: &[Problem]) -> (Vec<Problem>, usize) {
    let mut first = sorted(problems);
    first.retain(|problem| problem.omitted() == 0);
    first.truncate(MOST_PRINTED);
    let more = count(problems) - first.len();
    (first, more)
}

fn count(problems: &[Problem]) -> usize {
    problems.iter().map(|problem| problem.omitted().max(1)).sum()
}
