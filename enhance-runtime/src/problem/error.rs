//! All the problems of one operation.

use std::fmt;

use super::{Problem, ProblemKind};

/// A result whose error is [`Error`] unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Every [`Problem`] that one operation found. `Display` and `Debug` both list them.
// Not `Clone`: a `Result` could then be a provided value, and `Provider::from_fn` could not infer.
#[derive(PartialEq, Eq, thiserror::Error)]
pub struct Error {
    problems: Vec<Problem>,
}

impl Error {
    /// The problems, in the order in which they were found. There is at least one.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Takes the problems.
    pub fn into_problems(self) -> Vec<Problem> {
        self.problems
    }

    /// Fails with `problems`, unless there are none.
    pub fn check(problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(Self { problems }) }
    }

    /// For callers that have already seen a failure.
    #[doc(hidden)]
    pub fn from_problems(problems: Vec<Problem>) -> Self {
        debug_assert!(!problems.is_empty());
        Self { problems }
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
        write!(f, "{} problems:", self.problems.len())?;
        for problem in &self.problems {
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
