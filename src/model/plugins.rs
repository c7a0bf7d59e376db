//! The plugins of one model: which are known, which are applied, and what waits for them.

use std::any::TypeId;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::wording::short_type_name;
use indexmap::IndexMap;

use super::Model;
use super::graph::guarded;
use super::outline::PluginOutline;
use super::plugin::{Apply, CallbackResult, Plugin};

#[derive(Clone)]
pub(super) struct Identity {
    rust: TypeId,
    rust_name: &'static str,
    outline: PluginOutline,
}

impl Identity {
    pub fn of<P: Plugin>(plugin: &P) -> Self {
        let (rust, rust_name) = plugin.__type();
        let name = plugin.id().map_or_else(|| short_type_name(rust_name).into(), Arc::from);
        let outline = PluginOutline {
            name,
            has_id: plugin.id().is_some(),
            docs: plugin.docs(),
            is_applied: false,
        };
        Self { rust, rust_name, outline }
    }

    fn id(&self) -> Option<&str> {
        self.outline.has_id.then_some(&self.outline.name)
    }

    /// Whether the two are one plugin. Two types with one id are an error.
    fn is(&self, other: &Self) -> Result<bool> {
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

type Callback = Box<dyn FnOnce(&mut Model) -> Result<()> + Send>;

/// A callback that waits for a plugin.
struct Waiting {
    id: String,
    /// The plugin that left it.
    owner: Option<Arc<str>>,
    origin: Origin,
    /// `None` once it has run.
    callback: Option<Callback>,
}

#[derive(Default)]
pub(crate) struct Plugins {
    applied: Vec<Identity>,
    registered: IndexMap<Arc<str>, (Identity, Arc<dyn Plugin>)>,
    waiting: Vec<Waiting>,
    /// The plugin whose `apply` is running.
    pub current: Option<Arc<str>>,
}

/// How many of each a [`Plugins`] had.
pub(crate) struct PluginMark(usize, usize, usize);

impl Plugins {
    pub fn mark(&self) -> PluginMark {
        PluginMark(self.applied.len(), self.registered.len(), self.waiting.len())
    }

    pub fn roll_back(&mut self, PluginMark(applied, registered, waiting): PluginMark) {
        self.applied.truncate(applied);
        self.registered.truncate(registered);
        self.waiting.truncate(waiting);
    }

    fn has(&self, id: &str) -> bool {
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
            .filter_map(Identity::id)
            .filter(|id| self.registered.contains_key(*id))
            .collect()
    }

    /// The same plugins, without the callbacks that wait.
    #[cfg(feature = "docs")]
    pub fn duplicate(&self) -> Self {
        Self {
            applied: self.applied.clone(),
            registered: self.registered.clone(),
            ..Self::default()
        }
    }

    pub fn outline(&self) -> Vec<PluginOutline> {
        let applied = self
            .applied
            .iter()
            .map(|plugin| PluginOutline { is_applied: true, ..plugin.outline.clone() });
        let others = self.registered.values().filter(|(plugin, _)| !self.has(&plugin.outline.name));
        applied.chain(others.map(|(plugin, _)| plugin.outline.clone())).collect()
    }
}

impl Model {
    /// Applies a plugin, a `model!` block or a script. Its rules run when something needs them.
    ///
    /// # Errors
    ///
    /// It has a rule for an element that has already closed, or fails by itself. None of its rules
    /// is then added, unless it asked the model for something after adding them.
    pub fn apply(&mut self, rules: impl Apply) -> Result<()> {
        self.atomically(|model| rules.apply_to(model))
    }

    /// Makes a plugin known by its id, for [`apply_id`](Self::apply_id) and for a file's
    /// `plugins = [..]`, without applying it.
    ///
    /// # Errors
    ///
    /// The plugin has no id, or another plugin has the same one.
    #[track_caller]
    pub fn register_plugin(&mut self, plugin: impl Plugin) -> Result<()> {
        let identity = Identity::of(&plugin);
        if identity.id().is_none() {
            let message =
                format!("the plugin {} has no id to be registered under", identity.outline.name);
            let problem = Problem::new(ProblemKind::Unsupported, message)
                .with_help("give it one: `#[rules(id = \"..\")]`");
            return Err(problem.with_origin(Origin::caller()).into());
        }
        let registered = &mut self.registry().plugins.registered;
        match registered.get(&identity.outline.name) {
            Some((known, _)) => identity.is(known).map(drop),
            None => {
                registered.insert(Arc::clone(&identity.outline.name), (identity, Arc::new(plugin)));
                Ok(())
            }
        }
    }

    /// Applies the plugin that is registered as `id`.
    ///
    /// # Errors
    ///
    /// No plugin has that id, or applying it fails.
    #[track_caller]
    pub fn apply_id(&mut self, id: &str) -> Result<()> {
        self.apply_id_at(id, Origin::caller())
    }

    pub(crate) fn apply_id_at(&mut self, id: &str, origin: Origin) -> Result<()> {
        let plugins = &self.registry().plugins;
        if plugins.has(id) {
            return Ok(());
        }
        let Some((identity, plugin)) = plugins.registered.get(id).cloned() else {
            let known = plugins.outline();
            let ids = known.iter().filter(|plugin| plugin.has_id).map(|plugin| &*plugin.name);
            let problem =
                Problem::new(ProblemKind::UnknownName, format!("there is no plugin `{id}`"));
            return Err(problem.with_unknown_name(id, ids, "plugins").with_origin(origin).into());
        };
        self.atomically(|model| model.apply_plugin(&*plugin, identity))
    }

    /// Whether the plugin with this id has been applied.
    pub fn has_plugin(&self, id: &str) -> bool {
        self.lock().plugins.has(id)
    }

    /// Runs `callback` when the plugin with this id is applied: now if it has been, and never if it
    /// never is.
    ///
    /// # Errors
    ///
    /// The callback ran now and failed. A later failure is that of the call that applies the plugin.
    #[track_caller]
    pub fn with_plugin<R: CallbackResult>(
        &mut self,
        id: &str,
        callback: impl FnOnce(&mut Model) -> R + Send + 'static,
    ) -> Result<()> {
        let plugins = &mut self.registry().plugins;
        if plugins.has(id) {
            let (owner, work) =
                (plugins.current.clone(), |model: &mut Self| callback(model).into_result());
            return self.atomically(|model| model.on_behalf_of(owner, work));
        }
        let callback: Callback = Box::new(|model| callback(model).into_result());
        plugins.waiting.push(Waiting {
            id: id.to_owned(),
            owner: plugins.current.clone(),
            origin: Origin::caller(),
            callback: Some(callback),
        });
        Ok(())
    }

    pub(super) fn apply_plugin(&mut self, plugin: &dyn Plugin, identity: Identity) -> Result<()> {
        let plugins = &mut self.registry().plugins;
        for known in &plugins.applied {
            if identity.is(known)? {
                return Ok(());
            }
        }
        if let Some((registered, _)) = identity.id().and_then(|id| plugins.registered.get(id)) {
            identity.is(registered)?;
        }
        // Marked first, so that two plugins may apply each other.
        plugins.applied.push(identity.clone());
        self.on_behalf_of(Some(Arc::clone(&identity.outline.name)), |model| plugin.apply(model))?;
        identity.id().map_or(Ok(()), |id| self.call_back(id))
    }

    /// Runs the callbacks that wait for `id`. Those after one that fails go on waiting.
    fn call_back(&mut self, id: &str) -> Result<()> {
        for position in 0..self.registry().plugins.waiting.len() {
            let waiting = &mut self.registry().plugins.waiting[position];
            if waiting.id != id {
                continue;
            }
            let (owner, origin) = (waiting.owner.clone(), waiting.origin.clone());
            match waiting.callback.take() {
                Some(callback) => self.on_behalf_of(owner, callback)?,
                None => {
                    let message = format!("this callback for `{id}` has no effect");
                    let problem = Problem::new(ProblemKind::Failed, message)
                        .with_note("it ran in an earlier `apply`, which failed and was undone")
                        .with_help("call `with_plugin` again after that failure");
                    self.warn(problem.with_origin(origin));
                }
            }
        }
        Ok(())
    }

    fn on_behalf_of(
        &mut self,
        plugin: Option<Arc<str>>,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.registry().plugins.current, plugin);
        let outcome = guarded(|| work(self));
        let plugin = std::mem::replace(&mut self.registry().plugins.current, outer);
        outcome.unwrap_or_else(|panic| {
            let culprit = plugin.map_or("a callback".to_owned(), |it| format!("the plugin `{it}`"));
            Err(Problem::new(ProblemKind::Failed, format!("{culprit} panicked: {panic}")).into())
        })
    }
}
