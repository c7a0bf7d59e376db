//! What went wrong, where, and how to fix it.

mod details;
mod error;
mod kind;

pub use details::Problem;
pub use error::{Error, Result};
pub use kind::ProblemKind;
