//! The model: named elements, and the rules that create and configure them when they are needed.

#[cfg(feature = "cache")]
mod cache;
mod closures;
pub(crate) mod container;
mod flatten;
mod graph;
mod layout;
pub(crate) mod outline;
mod overrides;
mod plugin;
mod plugin_code;
mod plugin_registry;
mod plugins;
mod query;
mod report;
pub(crate) mod request;
pub(crate) mod rule;
mod rule_inputs;
mod script_registry;
pub(crate) mod survey;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use container::{ContainerHandle, ModelMap, ModelMapDsl, ModelSet, ModelSetDsl};
pub use layout::{Layout, LayoutDsl};
pub use plugin::{Apply, Block, CallbackResult, LoadRules, Plugin, Rules};
pub use report::{Explanation, Profile, Report, ReportEntry, RuleTiming, Write, WriteEffect};
pub use rule_inputs::RuleInputs;

use enhance_engine::handle::Element;
use enhance_engine::read::{Cast, Includes, ViewCast};
use enhance_runtime::data::Entry;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem, Result};
use enhance_runtime::schema::{ElementType, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;

pub(crate) use enhance_runtime::route::TYPE_KEY;
pub(crate) use plugin_registry::PLUGINS_KEY;

use crate::variables::DeclaredVariables;
use graph::{Checkpoint, Graph};
use outline::RegisteredType;
use plugin_code::{PluginCode, PluginCodeMark};
use rule::{Blueprint, Rule, TypeRef};

/// Named elements, and the rules that create and configure them.
///
/// Plugins, blocks, scripts and files only add rules. Asking for an element runs just the rules
/// that it needs, each at most once, after which the element is closed and can no longer change.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Stage {
///     retries: u32,
/// }
///
/// let mut model = Model::new(Scope::global());
/// model.load(Source::args(["stages.test.retries=5"]))?;
/// model.create::<ModelMap<Stage>>("stages", |stages| {
///     stages.create("test", |stage| {
///         stage.retries(2);
///     });
/// })?;
///
/// let test: Closed<Stage> = model.get("stages.test")?;
/// assert_eq!((Closed::path(&test), test.retries), ("stages.test", 5));
/// # Ok::<(), enhance::Error>(())
/// ```
///
/// # Details
///
/// - A rule on a nested property runs as a rule of its element. A parent is validated after its
///   children have closed.
/// - A write that would empty or replace a container is skipped if an argument wrote to that
///   container.
/// - An element takes the rules of a `#[rules]` type once, unless they read settings through
///   `&self`. A container's closure cannot create siblings of its element, and a loop in its
///   `order` is an error.
/// - An element that an environment variable creates, as `APP_STEPS__UP__TYPE=shell` does, gets a
///   lower-case name.
/// - Rules, files and arguments can be added for any element whose own rules have not run, even
///   inside a container whose rules have. Environment variables must be loaded before their
///   top-level element is needed.
/// - A service appears in no report.
///
/// # Mistakes
///
/// | Mistake | The error |
/// |---|---|
/// | Rules that cannot be bound | Lists all of them, each with its plugin, function, file and line |
/// | A wrong path | Names the segment that failed, and suggests its siblings |
/// | An unknown name in a source or a script | Also names the registered plugins that are not applied |
/// | An ambiguous input, or one of the wrong type | Lists the candidates |
/// | Two rules that create one element | Names both |
/// | A cycle | Lists each edge with its rule |
/// | A rule for an element that has closed | Rejects the whole `apply` or `load` |
/// | A second element or service of type `T`, once a pending rule has resolved its `&T` input | Rejects the second one |
/// | A rule that fails or panics | Names its element and place. Nothing half configured can be read, and `close_all` warns about what was left unchecked |
///
/// If the only unbound rules come from sources that name no top-level element, `close_all`
/// continues and also reports the mistakes in the other elements. That closes those elements, so
/// apply any missing plugin first.
pub struct Model {
    /// Asking runs rules, and takes `&self` because that changes nothing that a caller can see.
    graph: Mutex<Graph>,
    /// The mutex only makes the callbacks `Sync`.
    plugin_code: Mutex<PluginCode<Self>>,
}

impl Model {
    /// A model that holds only the built-in [`Layout`], and the scope as a service.
    pub fn new(scope: Scope) -> Self {
        let mut graph = Graph::new(scope.clone());
        graph::add_service(
            &mut graph,
            Blueprint::unmanaged::<Scope>(),
            Box::new(scope),
            Origin::caller(),
        );
        graph::add_built_in(&mut graph, layout::creator());
        Self { graph: Mutex::new(graph), plugin_code: Mutex::default() }
    }

    /// The scope that relative paths resolve in.
    pub fn scope(&self) -> Scope {
        self.lock().scope.clone()
    }

    /// Rules run under `catch_unwind`, so the graph is whole even if the lock is poisoned.
    fn lock(&self) -> MutexGuard<'_, Graph> {
        self.graph.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `query`, and decides how much of their lines its problems may show.
    fn ask<T>(&self, query: impl FnOnce(&mut Graph) -> Result<T>) -> Result<T> {
        let mut graph = self.lock();
        query(&mut graph)
            .map_err(|error| Error::from_problems(graph::reveal(&graph, error.into_problems())))
    }

    fn registry(&mut self) -> &mut Graph {
        self.graph.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn plugin_code(&mut self) -> &mut PluginCode<Self> {
        self.plugin_code.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `work`, and forgets what it added if it fails.
    fn atomically(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let mark = self.mark();
        work(self).map_err(|error| {
            let problems = graph::reveal(self.registry(), error.into_problems());
            self.roll_back(mark);
            Error::from_problems(problems)
        })
    }

    fn mark(&mut self) -> (Checkpoint, PluginCodeMark) {
        (graph::checkpoint(self.registry()), self.plugin_code().mark())
    }

    fn roll_back(&mut self, (checkpoint, code_mark): (Checkpoint, PluginCodeMark)) {
        graph::roll_back(self.registry(), checkpoint);
        self.plugin_code().roll_back(code_mark);
    }

    /// Adds all the rules, or none if any is for an element that has closed.
    #[doc(hidden)]
    pub fn add_rules(&mut self, rules: impl IntoIterator<Item = Rule>) -> Result<()> {
        self.atomically(|model| {
            let graph = model.registry();
            Error::check(
                rules
                    .into_iter()
                    .filter_map(|rule| graph::add_rule(graph, rule, None).err())
                    .collect(),
            )
        })
    }

    /// Adds environment variables, each keyed by its name without the prefix. They are matched against
    /// the elements when the model is next asked for something.
    pub(crate) fn add_variables(
        &mut self,
        variables: Vec<Entry>,
        options: SourceOptions,
    ) -> Result<()> {
        graph::add_variables(self.registry(), variables, options)
    }

    /// Adds the environment variables that properties name with `env`.
    pub(crate) fn add_environment(&mut self, variables: DeclaredVariables) -> Result<()> {
        graph::add_environment(self.registry(), variables)
    }

    /// The type of the top-level element `name`, if a rule so far creates it.
    pub(crate) fn schema_of(&self, name: &str) -> Option<&'static Schema> {
        graph::schema_of(&self.lock(), name)
    }

    /// Lets files, environment variables, arguments and flags give the properties of the top-level
    /// element `name` without its name: `jobs = 4` for `run.jobs = 4`. The whole path still works,
    /// and is the one that Rust code, scripts and `${..}` use. It applies to the sources that are
    /// loaded from now on.
    ///
    /// # Errors
    ///
    /// No rule so far creates that element, it is not a struct, or one of its properties has the
    /// name of another top-level key.
    #[track_caller]
    pub fn flatten(&mut self, name: &str) -> Result<()> {
        Ok(flatten::flatten(self.registry(), name, Origin::caller())?)
    }

    pub(crate) fn flattened(&self) -> Vec<(String, &'static Schema)> {
        self.lock().flattened.clone()
    }

    /// The path that a user's `key` means, which differs for a flattened element.
    #[cfg(feature = "cli")]
    pub(crate) fn full_path(&self, key: &str) -> String {
        flatten::full_path(&self.lock(), key)
    }

    /// The reverse of [`full_path`](Self::full_path).
    #[cfg(feature = "cli")]
    pub(crate) fn user_key(&self, path: &str) -> String {
        flatten::user_key(&self.lock(), path)
    }

    /// The ids of the registered plugins that are applied.
    #[cfg(feature = "cli")]
    pub(crate) fn plugins_applied_by_id(&self) -> Vec<String> {
        self.lock().plugins.applied_by_id().into_iter().map(str::to_owned).collect()
    }

    /// The top-level elements that rules so far create, with their types.
    pub(crate) fn top_level_types(&self) -> Vec<(String, &'static Schema)> {
        graph::top_level_types(&self.lock())
    }

    /// Whether any rule has run.
    pub(crate) fn has_started(&self) -> bool {
        self.lock().has_started
    }

    /// Whether `path` leads into an element whose own rules have yet to run.
    pub(crate) fn takes_rules_at(&self, path: &[Segment]) -> bool {
        graph::takes_rules_at(&self.lock(), path)
    }

    /// The registered name of the type of the element at `path`.
    pub(crate) fn type_name_at(&self, path: &[Segment]) -> Option<Arc<str>> {
        graph::type_name_at(&self.lock(), path)
    }

    /// The types that are registered for containers of `base`.
    pub(crate) fn registered_for(&self, base: ElementType) -> Vec<&'static Schema> {
        let graph = self.lock();
        let registered = graph.types.iter().filter(|known| known.is_for(base.id()));
        registered.map(|known| known.schema).collect()
    }

    /// Adds a warning that belongs to no element.
    pub(crate) fn warn(&mut self, warning: Problem) {
        self.registry().warnings.push(warning);
    }

    /// Lets files and scripts create an `S` in any container of `T`, with `type = "name"`. It also
    /// [registers `T` as a view](Self::register_view) of `S`.
    ///
    /// # Errors
    ///
    /// Another type has that name for `T`, or `S` has a property called `type`.
    #[track_caller]
    pub fn register<T, S>(&mut self, name: &str) -> Result<()>
    where
        T: ?Sized + Element + Includes<S>,
        S: Element + Managed,
    {
        let graph = self.registry();
        let new = RegisteredType {
            name: Arc::from(name),
            base: T::TYPE,
            schema: S::schema(),
            type_ref: TypeRef::of::<S>(),
            cast: Cast::<T>::from::<S>(),
            plugin: graph.plugins.current.clone(),
            origin: Origin::caller(),
        };
        Ok(graph::register_type(graph, new, TypeRef::of::<T>())?)
    }

    /// Lets every `S` in the model be read and configured as the enhanced `dyn Trait` `V`, whichever
    /// container holds it.
    ///
    /// Rules can then bind to it as a `V`, a `ModelRef<V>` can name it, and `Closed::downcast`,
    /// `with_type`, `of_type` and `apply_to_type` accept `V`. A script names
    /// it by the trait's name, as in `with_type(Compiles) { .. }`.
    ///
    /// # Errors
    ///
    /// The model has already built an `S`, or opened a container that holds one.
    #[track_caller]
    pub fn register_view<V, S>(&mut self) -> Result<()>
    where
        V: ?Sized + Element + Includes<S>,
        S: Element + Managed,
    {
        let cast = ViewCast {
            concrete: S::schema().id(),
            view: V::TYPE.id(),
            cast: Cast::<V>::from::<S>(),
        };
        graph::reject_late_view(self.registry(), cast, &Origin::caller())?;
        graph::register_view(self.registry(), cast, TypeRef::of::<V>(), Origin::caller());
        Ok(())
    }

    /// The type that is registered as `name`, for whichever container.
    #[cfg(feature = "script")]
    pub(crate) fn registered_blueprint(&mut self, name: &str) -> Option<Blueprint> {
        let found = self.registry().types.iter().find(|known| &*known.name == name)?;
        Blueprint::of_element(found.schema)
    }

    /// What the top-level element `element` must be, if a script says that its type is `name`.
    #[cfg(feature = "script")]
    pub(crate) fn type_named(
        &mut self,
        name: &str,
        element: &str,
    ) -> Result<Option<&'static TypeRef>, Problem> {
        let declared = self.schema_of(element);
        graph::type_named(self.registry(), name, declared, None)
    }

    #[cfg(feature = "script")]
    pub(crate) fn scripts(&mut self) -> &mut script_registry::ScriptRegistry {
        &mut self.registry().plugins.scripts
    }
}

#[cfg(feature = "cache")]
impl Model {
    /// Keeps closed elements in the directory `dir`, and restores one from there when all its rules
    /// are cacheable and nothing that they depend on has changed. [`profile`](Self::profile) says
    /// what was restored, and why anything else was not.
    ///
    /// A cache that is damaged or cannot be written costs time and a warning, and nothing else.
    /// Past 256 MiB, the entries that were used longest ago are removed.
    ///
    /// A restored element also has what `explain` shows. Its origins have their file, line and
    /// column, but no excerpt.
    ///
    /// # What makes an element run again
    ///
    /// | Change | Note |
    /// |---|---|
    /// | The program | Any rebuild: the executable's path, size and times. Code loaded from a dynamic library is not seen, so do not mark it `cacheable` |
    /// | Its rules | One added, removed or reordered |
    /// | Its data | The values and the places of its own tables, variables and arguments; any edit of a script that configures it |
    /// | A plugin's settings | For a rule that takes `&self`, which is cached only if the plugin implements `Hash` |
    /// | An input's value | Origins do not count, so a change stops spreading where a value comes out the same. A rule that reads one property by `#[at]` depends on that property alone |
    /// | The scope | Also the home directory |
    /// | For an element of a `ModelSet`, any rule or table of the set's owner | Its position may have shifted |
    /// | A rule that gave its container a closure or a `#[rules]` type for it | That rule's inputs, and the earlier rules of the container's owner, since it may have captured what they wrote. A sibling's table therefore counts only if a later rule of an owning struct, such as `finalize`, gave the closure |
    ///
    /// # What is not cached
    ///
    /// | The element | Why |
    /// |---|---|
    /// | Holds a secret, is in a secret container, or has an input that does | A secret is never written to disk. A copy that Rust code puts in a plain property is not a secret, and the elements that read or capture it are cached |
    /// | Is unmanaged or inserted, or has an unmanaged input or a service other than `Scope` | Its content is unknown |
    /// | Holds a live provider, or has an input that does | A closure cannot be stored or compared |
    /// | Has a `#[managed(skip)]` field, or an input that does | No schema describes the field |
    /// | Has a property whose `env` variable is set | The environment is not part of the key |
    /// | Holds a typed extension | Only running the rule tells its type |
    /// | Holds a container | The owner's rules run; the container's elements are cached one by one |
    ///
    /// A `Converter` must read back what it writes. An entry that does not come back exactly as it
    /// was stored is not used.
    ///
    /// # Storage
    ///
    /// Each entry is one file in a private format, named by the SHA-256 of its key, with a format
    /// version and a checksum. It is written under a temporary name and then renamed, so a killed
    /// process does no harm. Pruning stops at three quarters of the limit, and never touches other
    /// files.
    pub fn cache(&mut self, dir: impl AsRef<std::path::Path>) -> &mut Self {
        self.cache_with_limit(dir, cache::DEFAULT_LIMIT)
    }

    /// [`cache`](Self::cache), pruned to `limit` bytes.
    pub fn cache_with_limit(&mut self, dir: impl AsRef<std::path::Path>, limit: u64) -> &mut Self {
        graph::use_cache(self.registry(), cache::Store::new(dir.as_ref(), limit));
        self
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("scope", &self.scope()).finish_non_exhaustive()
    }
}
