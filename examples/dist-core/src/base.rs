//! The elements that every other plugin relies on.

use std::collections::HashMap;

use enhance::prelude::*;

use crate::{Tasks, file_name};

/// What is being released.
#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Project {
    /// The name that released files start with.
    #[managed(default = "release", validate = file_name)]
    pub name: String,
    /// The version that follows the name.
    #[managed(default = "0.1.0", validate = file_name)]
    pub version: String,
}

impl Project {
    /// The name and the version, as in `release-0.1.0`.
    pub fn release_name(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

/// Adds `project` and `tasks`.
pub struct BasePlugin;

/// Describes the project, and holds the tasks that other plugins add.
#[rules(id = "base")]
impl BasePlugin {
    /// What is being released.
    #[model]
    fn project(_: &mut Dsl<Project>) {}

    /// The steps of a release. Each runs after those whose files it reads.
    #[model]
    fn tasks(_: &mut Dsl<Tasks>) {}

    /// Generated files go under `target`, beside cargo's.
    #[defaults]
    fn build_in_target(layout: &mut Dsl<Layout>) {
        layout.build_dir("target");
    }

    /// No two tasks write the same file.
    #[validate]
    fn outputs_differ(tasks: &Tasks) -> Result<(), String> {
        let mut writers = HashMap::new();
        for (name, task) in tasks.iter().filter(|(_, task)| task.schedule().enabled) {
            if let Some(first) = writers.insert(task.output(), name) {
                let output = task.output();
                return Err(format!("`{first}` and `{name}` both write `{}`", output.display()));
            }
        }
        Ok(())
    }
}
