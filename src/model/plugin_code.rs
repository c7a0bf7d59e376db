//! The code of a model's plugins. The graph keeps only their identities.
//!
//! `Target` is always `Model`. It is a parameter because the model holds this code and is also
//! passed to it, and naming the model here would make the two files import each other.

use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;

use super::rule::PluginSettings;

type ApplyPlugin<Target> = dyn Fn(&mut Target) -> Result<()> + Send + Sync;
type PluginCallback<Target> = dyn FnOnce(&mut Target) -> Result<()> + Send;

/// A callback that waits for the plugin `id`.
pub(super) struct WaitingCallback<Target> {
    pub id: String,
    /// The plugin that added it.
    pub owner: Option<Arc<str>>,
    pub origin: Origin,
    /// `None` once it has run.
    pub callback: Option<Box<PluginCallback<Target>>>,
}

pub(super) struct PluginCode<Target> {
    /// In the order of `PluginRegistry::registered`.
    pub registered: Vec<Arc<ApplyPlugin<Target>>>,
    pub waiting: Vec<WaitingCallback<Target>>,
    /// The plugins whose `apply` is running, outermost first.
    pub applying: Vec<Arc<dyn PluginSettings>>,
}

/// How many of each a [`PluginCode`] had at one time.
pub(super) struct PluginCodeMark {
    registered: usize,
    waiting: usize,
}

impl<Target> Default for PluginCode<Target> {
    fn default() -> Self {
        Self { registered: Vec::new(), waiting: Vec::new(), applying: Vec::new() }
    }
}

impl<Target> PluginCode<Target> {
    pub fn mark(&self) -> PluginCodeMark {
        PluginCodeMark { registered: self.registered.len(), waiting: self.waiting.len() }
    }

    pub fn roll_back(&mut self, mark: PluginCodeMark) {
        self.registered.truncate(mark.registered);
        self.waiting.truncate(mark.waiting);
    }

    /// The same plugins, without the callbacks that wait.
    pub fn duplicate(&self) -> Self {
        Self { registered: self.registered.clone(), ..Self::default() }
    }
}
