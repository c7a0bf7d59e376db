//! `dist`, a small release packager that shows how to build a host on `enhance`.
//!
//! The types that plugins build on are in a crate of their own, `dist-core`, so that this crate
//! can depend on the plugins. Here they are put together.

mod workspace;

use std::path::Path;

pub use dist_checksum::*;
pub use dist_core::*;
pub use workspace::{Member, Members, Workspace, WorkspaceDsl, WorkspacePlugin};

use enhance::prelude::*;

/// A model with the built-in plugins and no settings. Relative paths are resolved in `project_dir`.
///
/// # Errors
///
/// Two plugins conflict.
pub fn new_model(project_dir: &Path) -> enhance::Result<Model> {
    let mut model = Model::new(Scope::project(project_dir));
    add_plugins(&mut model)?;
    Ok(model)
}

/// Applies the built-in plugins, and registers those that a settings file can apply.
///
/// # Errors
///
/// Two plugins conflict.
pub fn add_plugins(model: &mut Model) -> enhance::Result<()> {
    model.apply(ArchivePlugin)?;
    model.apply(WorkspacePlugin)?;
    model.register_plugin(ChecksumPlugin)
}
