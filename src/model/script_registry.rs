//! Which scripts a model knows and which files it has run, as plain data.

use std::path::PathBuf;
use std::sync::Arc;

use enhance_runtime::origin::SourceText;
use indexmap::{IndexMap, IndexSet};

#[derive(Clone, Default)]
pub(crate) struct ScriptRegistry {
    /// The scripts that are registered as plugins, by id.
    pub plugins: IndexMap<String, Arc<SourceText>>,
    /// The real paths of the files that have started to run.
    pub started: IndexSet<PathBuf>,
    /// The files whose top level is running, outermost first, each by its real path and its name.
    pub running: Vec<(PathBuf, String)>,
}

/// How many of each a [`ScriptRegistry`] had at one time.
pub(super) struct ScriptRegistryMark {
    plugins: usize,
    started: usize,
    running: usize,
}

impl ScriptRegistry {
    pub(super) fn mark(&self) -> ScriptRegistryMark {
        ScriptRegistryMark {
            plugins: self.plugins.len(),
            started: self.started.len(),
            running: self.running.len(),
        }
    }

    pub(super) fn roll_back(&mut self, mark: ScriptRegistryMark) {
        self.plugins.truncate(mark.plugins);
        self.started.truncate(mark.started);
        self.running.truncate(mark.running);
    }
}
