//! Plugins, and whatever else can be applied to a model.

use std::any::TypeId;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::wording::{short_type_name, suggestion};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use indexmap::IndexMap;

use super::Model;
use super::outline::PluginOutline;
use super::rule::Rule;

/// A set of rules, types and services that is applied to a model once, however often it is named.
///
/// `#[rules]` implements this. Implement it by hand for a plugin that has settings of its own, or
/// whose rules are only known at run time.
pub trait Plugin: Send + Sync + 'static {
    /// The name by which files and other plugins know it. A plugin with no id is known by its type.
    fn id(&self) -> Option<&str> {
        None
    }

    /// What generated docs say of it, as Markdown.
    fn docs(&self) -> &'static str {
        ""
    }

    /// Adds the plugin's rules, and applies the plugins that it builds on.
    ///
    /// # Errors
    ///
    /// Whatever the model refuses. The model then forgets what this call had added.
    fn apply(&self, model: &mut Model) -> Result<()>;
}

/// A type whose impl block has `#[rules]`. A container can apply one to its elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rules",
    note = "put `#[rules]` on an impl block of `{Self}`"
)]
pub trait Rules: Plugin {
    #[doc(hidden)]
    fn rules(&self) -> Vec<Rule>;
}

/// What [`Model::apply`] takes: a [`Plugin`], a `model!` block or a script.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be applied to a model",
    note = "a model takes a `#[rules]` type, another `Plugin`, a `model!` block or a `&Script`"
)]
pub trait Apply {
    #[doc(hidden)]
    fn apply_to(self, model: &mut Model) -> Result<()>;
}

#[diagnostic::do_not_recommend]
impl<P: Plugin> Apply for P {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        model.apply_plugin(&self, Identity::of(&self))
    }
}

/// What [`Model::load`] takes: a `Source`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be loaded",
    note = "pass a `Source`, such as `Source::file(path)`"
)]
pub trait LoadRules {
    #[doc(hidden)]
    fn load_rules(self, model: &mut Model) -> Result<()>;
}

/// The rules of one `model!` invocation. Apply a reference or a clone to use it for many models.
#[derive(Clone)]
#[must_use = "a block does nothing until it is applied to a model"]
pub struct Block(Arc<dyn Fn() -> Vec<Rule> + Send + Sync>);

impl Block {
    #[doc(hidden)]
    pub fn new(rules: impl Fn() -> Vec<Rule> + Send + Sync + 'static) -> Self {
        Self(Arc::new(rules))
    }
}

impl std::fmt::Debug for Block {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Block").finish_non_exhaustive()
    }
}

impl Apply for &Block {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        model.add_rules((self.0)())
    }
}

impl Apply for Block {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        (&self).apply_to(model)
    }
}

/// What a [`Model::with_plugin`] callback may return: `()` or `enhance::Result<()>`.
pub trait CallbackResult {
    #[doc(hidden)]
    fn into_result(self) -> Result<()>;
}

impl CallbackResult for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl CallbackResult for Result<()> {
    fn into_result(self) -> Result<()> {
        self
    }
}

#[derive(Clone)]
struct Identity {
    rust: TypeId,
    rust_name: &'static str,
    outline: PluginOutline,
}

impl Identity {
    fn of<P: Plugin>(plugin: &P) -> Self {
        let rust_name = std::any::type_name::<P>();
        let name = plugin.id().map_or_else(|| short_type_name(rust_name).into(), Arc::from);
        let outline = PluginOutline {
            name,
            has_id: plugin.id().is_some(),
            docs: plugin.docs(),
            is_applied: false,
        };
        Self { rust: TypeId::of::<P>(), rust_name, outline }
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

/// A callback, the id that it waits for, and the plugin that left it.
struct Waiting(String, Option<Arc<str>>, Option<Callback>);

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
    /// is then added.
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
            let help =
                suggestion(id, known.iter().filter(|it| it.has_id).map(|it| &*it.name), "plugins");
            let problem =
                Problem::new(ProblemKind::UnknownName, format!("there is no plugin `{id}`"));
            return Err(problem.with_help(help).with_origin(origin).into());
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
    pub fn with_plugin<R: CallbackResult>(
        &mut self,
        id: &str,
        callback: impl FnOnce(&mut Model) -> R + Send + 'static,
    ) -> Result<()> {
        let plugins = &mut self.registry().plugins;
        if plugins.has(id) {
            return self.atomically(|model| callback(model).into_result());
        }
        let callback: Callback = Box::new(|model| callback(model).into_result());
        plugins.waiting.push(Waiting(id.to_owned(), plugins.current.clone(), Some(callback)));
        Ok(())
    }

    fn apply_plugin(&mut self, plugin: &dyn Plugin, identity: Identity) -> Result<()> {
        let plugins = &mut self.registry().plugins;
        for known in &plugins.applied {
            if identity.is(known)? {
                return Ok(());
            }
        }
        // Marked first, so that two plugins may apply each other.
        plugins.applied.push(identity.clone());
        self.on_behalf_of(Some(Arc::clone(&identity.outline.name)), |model| plugin.apply(model))?;
        let Some(id) = identity.id() else { return Ok(()) };
        let waiting = self.registry().plugins.waiting.iter_mut().filter(|waiting| waiting.0 == id);
        let due: Vec<_> = waiting
            .filter_map(|Waiting(_, owner, callback)| Some((owner.clone(), callback.take()?)))
            .collect();
        due.into_iter().try_for_each(|(owner, callback)| self.on_behalf_of(owner, callback))
    }

    fn on_behalf_of(
        &mut self,
        plugin: Option<Arc<str>>,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.registry().plugins.current, plugin);
        let outcome = work(self);
        self.registry().plugins.current = outer;
        outcome
    }
}
