//! All the problems of one operation.

use std::fmt;

use super::list::{capped, printed, sorted};
use super::{Problem, ProblemKind};

/// A result whose error is [`Error`] unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Every [`Problem`] that one operation found. `Display` and `Debug` list the first 100.
// Not `Clone`: a `Result` could then be a provided value, and `Provider::from_fn` could not infer.
#[derive(PartialEq, Eq, thiserror::Error)]
pub struct Error {
    problems: Vec<Problem>,
}

impl Error {
    /// The problems, by file and line. There is at least one. Past 10,000, the last one says how
    /// many more there are.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Takes the problems.
    pub fn into_problems(self) -> Vec<Problem> {
        self.problems
    }

    /// Fails with `problems`, unless there are none.
    pub fn check(problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(Self::from_problems(problems)) }
    }

    /// For callers that have already seen a failure.
    #[doc(hidden)]
    pub fn from_problems(problems: Vec<Problem>) -> Self {
        debug_assert!(!problems.is_empty());
        Self { problems: sorted(&capped(problems)) }
    }

    /// Passes each problem through `change`.
    #[doc(hidden)]
    #[must_use]
    pub fn map_problems(self, change: impl FnMut(Problem) -> Problem) -> Self {
        Self { problems: self.problems.into_iter().map(change).collect() }
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem] }
    }
}

/// Lets a host use `?` on its own file operations.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Problem::new(ProblemKind::Io, error.to_string()).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.problems[..] {
            return only.fmt(f);
        }
        let (first, more) = printed(&self.problems);
        write!(f, "{} problems:", first.len() + more)?;
        for problem in first.into_iter().chain((more > 0).then(|| Problem::omission(more))) {
            write!(f, "\n{problem}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
