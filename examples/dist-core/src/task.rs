//! What a plugin implements to add a kind of work.

use std::error::Error;
use std::path::PathBuf;

use enhance::prelude::*;

/// The top-level element `tasks`.
pub type Tasks = ModelMap<dyn Task>;

/// The result of a task. Any error type, or a string, converts to its error.
pub type TaskResult<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// One step of a release, which writes one file. It runs after the tasks that it refers to, and
/// after those whose files it reads.
#[enhance]
pub trait Task: Managed {
    /// The settings that all tasks share. Keep them in a `#[managed(flatten)]` field.
    fn schedule(&self) -> &Schedule;

    /// The file that the task writes.
    fn output(&self) -> PathBuf;

    /// Does the work. After a failure it may be called again.
    ///
    /// # Errors
    ///
    /// The task could not write its file.
    fn run(&self) -> TaskResult;
}

/// Whether, when and how often a task runs.
#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Schedule {
    /// Whether the task runs. If it does not, neither do the tasks that depend on it.
    #[managed(default = true)]
    pub enabled: bool,
    /// Tasks to run first, such as `tasks.pack`, besides those whose files this one reads.
    pub depends_on: Vec<ModelRef<dyn Task>>,
    /// How many more times to try the task if it fails.
    pub retries: u32,
}

/// The file that `task` writes. A task that links a property to it runs after `task`.
pub fn output_of(task: &Closed<dyn Task>) -> Provider<PathBuf> {
    Provider::of(task.output()).built_by(Closed::path(task))
}
