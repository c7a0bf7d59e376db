//! Catching the panics of user code.

use std::panic::{AssertUnwindSafe, catch_unwind};

use enhance_engine::panics::panic_text;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

/// Runs user code, and returns the message of its panic if it panics.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| panic_text(&*payload).to_owned())
}

/// Runs `read` on closed values, whose providers are user code and may panic.
pub fn guarded_read<T>(
    path: impl FnOnce() -> String,
    read: impl FnOnce() -> Result<T>,
) -> Result<T> {
    guarded(read).unwrap_or_else(|panic| {
        let path = path();
        let message = format!("reading `{path}` panicked: {panic}");
        Err(Problem::new(ProblemKind::Failed, message).with_path(path).into())
    })
}
