//! Applying plugins and sources to a model, and the callbacks that wait for a plugin.

use std::any::Any;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::Model;
use super::graph::guarded;
use super::plugin::{Apply, CallbackResult, LoadRules, Plugin, apply_shared, identity_of};
use super::plugin_code::WaitingCallback;
use super::plugin_registry::PluginIdentity;
use super::rule::PluginSettings;

impl Model {
    /// Applies a plugin, a `model!` block or a script. Its rules run when something needs them.
    ///
    /// # Errors
    ///
    /// It has a rule for an element that has already closed, or fails by itself. None of its rules
    /// is then added, unless it asked the model for something after adding them.
    #[track_caller]
    pub fn apply(&mut self, rules: impl Apply) -> Result<()> {
        // A closure for `atomically` would hide the caller, at which warnings point.
        let mark = self.mark();
        rules.apply_to(self).inspect_err(|_| self.roll_back(mark))
    }

    /// Loads a file or another source. Each of its top-level tables becomes a rule, so mistakes in
    /// a table are reported when its element is needed.
    ///
    /// # Errors
    ///
    /// The source cannot be read or parsed, names a plugin that does not exist, or writes to an
    /// element that has already closed. None of it is then loaded.
    pub fn load(&mut self, source: impl LoadRules) -> Result<()> {
        self.atomically(|model| source.load_rules(model))
    }

    /// Makes a plugin known by its id, for [`apply_id`](Self::apply_id) and for a file's
    /// `plugins = [..]`, without applying it.
    ///
    /// # Errors
    ///
    /// The plugin has no id, or another plugin has the same one.
    #[track_caller]
    pub fn register_plugin(&mut self, plugin: impl Plugin) -> Result<()> {
        let identity = identity_of(&plugin);
        if identity.id().is_none() {
            let message =
                format!("the plugin {} has no id to be registered under", identity.outline.name);
            let problem = Problem::new(ProblemKind::Unsupported, message)
                .with_help("give it one: `#[rules(id = \"..\")]`");
            return Err(problem.with_origin(Origin::caller()).into());
        }
        let registered = &mut self.registry().plugins.registered;
        match registered.get(&identity.outline.name) {
            Some(known) => {
                identity.is(known)?;
                self.registry()
                    .warnings
                    .extend(identity.repetition_warning("registered", Origin::caller()));
                Ok(())
            }
            None => {
                registered.insert(Arc::clone(&identity.outline.name), identity);
                let plugin = Arc::new(plugin);
                self.plugin_code()
                    .registered
                    .push(Arc::new(move |model| apply_shared(&plugin, model)));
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
        let plugins = &mut self.registry().plugins;
        if plugins.has(id) {
            plugins.note_use_of(id);
            return Ok(());
        }
        let Some((position, _, identity)) = plugins.registered.get_full(id) else {
            let known = plugins.outline();
            let ids = known.iter().filter(|plugin| plugin.has_id).map(|plugin| &*plugin.name);
            let problem =
                Problem::new(ProblemKind::UnknownName, format!("there is no plugin `{id}`"));
            return Err(problem.with_unknown_name(id, ids, "plugins").with_origin(origin).into());
        };
        let identity = identity.clone();
        let apply = Arc::clone(&self.plugin_code().registered[position]);
        self.atomically(|model| model.apply_plugin(&*apply, identity, origin))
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
        plugins.note_use_of(id);
        if plugins.has(id) {
            let owner = plugins.current.clone();
            let work = |model: &mut Self| callback(model).into_result();
            return self.atomically(|model| model.on_behalf_of(owner, work));
        }
        let owner = plugins.current.clone();
        self.plugin_code().waiting.push(WaitingCallback {
            id: id.to_owned(),
            owner,
            origin: Origin::caller(),
            callback: Some(Box::new(|model| callback(model).into_result())),
        });
        Ok(())
    }

    pub(super) fn apply_plugin(
        &mut self,
        apply: &dyn Fn(&mut Self) -> Result<()>,
        identity: PluginIdentity,
        origin: Origin,
    ) -> Result<()> {
        let plugins = &mut self.registry().plugins;
        plugins.note_use_of(&identity.outline.name);
        for known in &plugins.applied {
            if identity.is(known)? {
                self.registry().warnings.extend(identity.repetition_warning("applied", origin));
                return Ok(());
            }
        }
        if let Some(registered) = identity.id().and_then(|id| plugins.registered.get(id)) {
            identity.is(registered)?;
        }
        // Marked first, so that two plugins may apply each other.
        plugins.applied.push(identity.clone());
        if let Some(warning) = identity.warning.clone() {
            self.warn(warning.with_origin(origin));
        }
        self.on_behalf_of(Some(Arc::clone(&identity.outline.name)), apply)?;
        identity.id().map_or(Ok(()), |id| self.call_back(id))
    }

    /// The plugin whose `apply` is running and whose settings are `settings` themselves.
    pub(crate) fn plugin_in_progress(
        &mut self,
        settings: &dyn Any,
    ) -> Option<Arc<dyn PluginSettings>> {
        // A struct has the same address as its first field, so the types have to agree too.
        let is_same = |other: &dyn Any| {
            std::ptr::addr_eq(other, settings) && other.type_id() == settings.type_id()
        };
        let applying = &self.plugin_code().applying;
        applying
            .iter()
            .rfind(|plugin| PluginSettings::settings(&***plugin).is_some_and(is_same))
            .cloned()
    }

    /// Runs the callbacks that wait for `id`. Those after one that fails go on waiting.
    fn call_back(&mut self, id: &str) -> Result<()> {
        for position in 0..self.plugin_code().waiting.len() {
            let waiting = &mut self.plugin_code().waiting[position];
            if waiting.id != id {
                continue;
            }
            let owner = waiting.owner.clone();
            let origin = waiting.origin.clone();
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
            let culprit =
                plugin.map_or("a callback".to_owned(), |name| format!("the plugin `{name}`"));
            Err(Problem::new(ProblemKind::Failed, format!("{culprit} panicked: {panic}")).into())
        })
    }
}
