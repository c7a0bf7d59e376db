//! What went wrong, where, and how to fix it.

mod details;
mod error;
mod kind;
mod list;

pub use details::Problem;
pub use error::{Error, Result};
pub use kind::ProblemKind;
pub use list::{MOST_PROBLEMS, capped, printed};
