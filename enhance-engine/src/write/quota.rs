//! Keeping the cost of a source's problems in proportion to the source.
//!
//! A YAML table of 1,000 unknown keys that is aliased 450 times has 450,000 problems. Once a list
//! is full, or the file has used its budget, further problems are counted and not described.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{MOST_PROBLEMS, Problem};

use super::session::Session;
pub(super) use crate::long_paths::brief_path;

/// Each element of a model describes this many problems, even if the budget has run out.
const ALWAYS_DESCRIBED: usize = 5;
/// A problem with long names is charged once more for each so many bytes.
const BYTES_PER_CHARGE: usize = 1024;

/// The lists of a [`Session`].
#[derive(Clone, Copy)]
pub(super) enum ProblemList {
    Errors,
    Warnings,
}

/// Counts a problem at `origin` if there is no room to describe it, and returns whether it did.
pub(super) fn omit(session: &mut Session, list: ProblemList, origin: &Origin) -> bool {
    static ONE: LazyLock<Problem> = LazyLock::new(|| Problem::omission(1));
    let length = match list {
        ProblemList::Errors => session.problems.len(),
        ProblemList::Warnings => session.warnings.len() + 1,
    };
    let is_spent = budget_of(origin).is_some_and(|budget| budget.load(Ordering::Relaxed) == 0);
    if length < ALWAYS_DESCRIBED || (length < MOST_PROBLEMS && !is_spent) {
        return false;
    }
    match (list, session.warnings.last_mut()) {
        // A write detects failure by this list growing. `Error` adds the omissions up.
        (ProblemList::Errors, _) => session.problems.push(ONE.clone()),
        (ProblemList::Warnings, Some(last)) if last.omitted() > 0 => {
            *last = Problem::omission(last.omitted() + 1);
        }
        (ProblemList::Warnings, _) => session.warnings.push(ONE.clone()),
    }
    true
}

/// Adds `problem`, which was found at `origin`, or counts it if there is no room.
pub(super) fn add(session: &mut Session, list: ProblemList, problem: Problem, origin: &Origin) {
    if omit(session, list, origin) {
        return;
    }
    if let Some(budget) = budget_of(origin) {
        let names: usize = problem.names().iter().map(String::len).sum();
        let charge =
            1 + (problem.message().len() + problem.path().len() + names) / BYTES_PER_CHARGE;
        let spend = |left: usize| Some(left.saturating_sub(charge));
        _ = budget.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend);
    }
    let problem = problem.with_origin(origin.clone());
    match list {
        ProblemList::Errors => session.problems.push(problem),
        ProblemList::Warnings => session.warnings.push(problem),
    }
}

fn budget_of(origin: &Origin) -> Option<&AtomicUsize> {
    match origin.place() {
        Place::Text { text, .. } => Some(&text.problem_budget),
        _ => None,
    }
}
