//! What plugins of the `dist` release packager build on.
//!
//! [`BasePlugin`] adds the [`Project`] and the container of [`Task`]s, and [`ArchivePlugin`] adds
//! the [`Archive`] with the tasks that build it. A [`Plan`] puts the tasks in order and runs them.
//!
//! A plugin needs no other dependency: it uses [`enhance`] through this crate, and tells the
//! macros so with `crate = dist_core::enhance`.

mod archive;
mod base;
mod files;
mod plan;
mod task;

/// Makes the manual's example of a plugin a doctest.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/plugins.md")]
mod manual {}

pub use enhance;

pub use archive::{
    Archive, ArchiveDsl, ArchivePlugin, Collect, CollectDsl, Compression, CompressionDsl, Pack,
    PackDsl,
};
pub use base::{BasePlugin, Project, ProjectDsl};
pub use files::{file_name, open, with_suffix, write_atomically};
pub use plan::{Event, Plan};
pub use task::{Schedule, ScheduleDsl, Task, TaskDsl, TaskResult, Tasks, output_of};
