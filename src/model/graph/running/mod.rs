//! Running the rules of one element.
//!
//! [`prepare_job`] moves everything that the rules need out of the graph and into a [`Job`], which
//! can then run on any thread.

mod dispatch;
mod environment;
mod guard;
mod input;
mod job;
mod rule_run;

pub use dispatch::{order_of, prepare_job, prepare_runs, record_runs};
pub use environment::{add_environment_runs, remove_environment_runs};
pub use guard::{guarded, guarded_read};
pub use input::{read_input, whole_input};
pub use job::{FinishedJob, Job};
pub use rule_run::{RuleRun, RuleStop};
