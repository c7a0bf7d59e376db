//! Which plugins a model knows and which it has applied, as plain data.

use std::any::TypeId;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use indexmap::IndexMap;

use super::outline::PluginOutline;
use super::script_registry::{ScriptRegistry, ScriptRegistryMark};

/// The key under which a file lists the plugins to apply.
pub(crate) const PLUGINS_KEY: &str = "plugins";

#[derive(Clone)]
pub(super) struct PluginIdentity {
    pub rust: TypeId,
    pub rust_name: &'static str,
    pub outline: PluginOutline,
    /// What applying it warns of, if it is deprecated or incubating.
    pub warning: Option<Problem>,
    pub has_state: bool,
}

impl PluginIdentity {
    pub fn id(&self) -> Option<&str> {
        self.outline.has_id.then_some(&self.outline.name)
    }

    /// The warning for a second value of this plugin, unless all its values are alike.
    pub fn repetition_warning(&self, verb: &str, origin: Origin) -> Option<Problem> {
        self.has_state.then(|| {
            let name = &self.outline.name;
            let message =
                format!("the plugin `{name}` is {verb} again, and its settings are ignored");
            Problem::new(ProblemKind::Duplicate, message)
                .with_origin(origin)
                .with_note("only the first value of a plugin takes effect")
                .with_help(
                    "give it its settings once, and elsewhere use `apply_id` or `has_plugin`",
                )
        })
    }

    /// Whether the two are one plugin. Two types with one id are an error.
    pub fn is(&self, other: &Self) -> Result<bool> {
        match self.id().filter(|id| other.id() == Some(id)) {
            Some(id) if self.rust != other.rust => {
                let message = format!(
                    "two plugins have the id `{id}`: {} and {}",
                    other.rust_name, self.rust_name
                );
                Err(Problem::new(ProblemKind::Duplicate, message)
                    .with_help("give one of them another id")
                    .into())
            }
            _ => Ok(self.rust == other.rust && self.id() == other.id()),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct PluginRegistry {
    pub applied: Vec<PluginIdentity>,
    /// By id.
    pub registered: IndexMap<Arc<str>, PluginIdentity>,
    /// The plugin whose `apply` is running.
    pub current: Option<Arc<str>>,
    /// Each plugin, with one that it applies or reacts to.
    builds_on: Vec<(Arc<str>, Arc<str>)>,
    pub scripts: ScriptRegistry,
}

/// How many plugins a [`PluginRegistry`] had at one time.
pub(super) struct RegistryMark {
    applied: usize,
    registered: usize,
    builds_on: usize,
    scripts: ScriptRegistryMark,
}

impl PluginRegistry {
    pub fn mark(&self) -> RegistryMark {
        RegistryMark {
            applied: self.applied.len(),
            registered: self.registered.len(),
            builds_on: self.builds_on.len(),
            scripts: self.scripts.mark(),
        }
    }

    pub fn roll_back(&mut self, mark: RegistryMark) {
        self.applied.truncate(mark.applied);
        self.registered.truncate(mark.registered);
        self.builds_on.truncate(mark.builds_on);
        self.scripts.roll_back(mark.scripts);
    }

    /// Records that the plugin that is being applied, if any, knows of the plugin `other`.
    pub fn note_use_of(&mut self, other: &str) {
        if let Some(current) = &self.current {
            self.builds_on.push((Arc::clone(current), other.into()));
        }
    }

    /// Whether either plugin builds on the other, directly or not.
    pub fn are_related(&self, first: &str, second: &str) -> bool {
        self.leads_to(first, second) || self.leads_to(second, first)
    }

    fn leads_to(&self, start: &str, goal: &str) -> bool {
        let mut reached = vec![start];
        let mut next = 0;
        while let Some(&plugin) = reached.get(next) {
            for (user, used) in &self.builds_on {
                if **user == *plugin && !reached.contains(&&**used) {
                    reached.push(used);
                }
            }
            next += 1;
        }
        reached.contains(&goal)
    }

    pub fn has(&self, id: &str) -> bool {
        self.applied.iter().any(|plugin| plugin.id() == Some(id))
    }

    /// The ids of those that are registered, and not applied.
    pub fn unapplied(&self) -> Vec<&str> {
        self.registered.keys().map(|id| &**id).filter(|id| !self.has(id)).collect()
    }

    /// The ids that a file has to name for another model like this one to apply the same plugins.
    pub fn applied_by_id(&self) -> Vec<&str> {
        self.applied
            .iter()
            .filter_map(PluginIdentity::id)
            .filter(|id| self.registered.contains_key(*id))
            .collect()
    }

    pub fn outline(&self) -> Vec<PluginOutline> {
        let applied = self
            .applied
            .iter()
            .map(|plugin| PluginOutline { is_applied: true, ..plugin.outline.clone() });
        let others = self.registered.values().filter(|plugin| !self.has(&plugin.outline.name));
        applied.chain(others.map(|plugin| plugin.outline.clone())).collect()
    }
}
