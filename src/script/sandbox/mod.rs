//! Rhai, set up so that a script can only compute, and only within its limits.

mod callbacks;
mod characters;
mod constants;
mod context;
mod engine;
mod errors;
mod library;
mod meter;
mod native;
mod numbers;
mod probes;
mod types;
mod values;
mod weight;

pub(super) use constants::Constants;
pub(super) use context::{ApplyQueue, ApplyRequest, RunContext};
pub(super) use engine::{compile, new_engine};
pub(super) use errors::{innermost, problem_of};
pub(super) use meter::Meter;
pub(super) use native::{Evaluated, guarded};
pub(super) use probes::OPERATIONS_PER_CATCH;
pub(super) use values::{NotConvertible, ValueConverter, to_dynamic};
