//! Asking a model for its elements.

use enhance_engine::handle::Closed;
use enhance_engine::overrides::list_removed_elements;
use enhance_engine::read::Export;
use enhance_engine::read::Readable;
use enhance_engine::write::check_reload;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::value::{Map, Value};

use super::Model;
use super::graph::{self, KnownSecrets, guarded_read};
use super::outline::{Condition, ElementOutline, Outline};
use super::overrides::add_overrides;
use super::plugin_registry::PLUGINS_KEY;
use super::rule::Binding;
use super::survey::may_gain_secrets;

impl Model {
    /// The `T` at `path`: an element, or a property inside one. This runs the rules that the
    /// element needs and no others, and closes it.
    ///
    /// # Errors
    ///
    /// A rule does not bind, there is no `T` at the path, or the element or something that it
    /// needs has failed.
    #[track_caller]
    pub fn get<T: ?Sized + Readable>(&self, path: &str) -> Result<Closed<T>> {
        let binding = Binding::at::<T>(path);
        Ok(self.ask(|graph| graph::fetch(graph, &binding))?.closed())
    }

    /// Whatever is at `path`, as data and with any secrets.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn value(&self, path: &str) -> Result<Value> {
        let binding = Binding::untyped(path);
        Ok(self.ask(|graph| graph::fetch(graph, &binding))?.value.unwrap_or_default())
    }

    /// The names in the container at `path`, in creation order, or the top-level names for `""`.
    /// This runs the container's own rules and builds none of its elements.
    ///
    /// # Errors
    ///
    /// A rule does not bind, there is no container at the path, or its rules fail.
    #[track_caller]
    pub fn names(&self, path: &str) -> Result<Vec<String>> {
        let origin = Origin::caller();
        self.ask(|graph| graph::names_at(graph, path, &origin))
    }

    /// Binds every rule, also those that point into containers. That runs the containers' own
    /// rules, and builds no element of theirs unless one of those rules takes it as an input.
    ///
    /// It also checks the `built_by` paths of the elements that have closed, which after
    /// [`close_all`](Self::close_all) is all of them.
    ///
    /// # Errors
    ///
    /// Every rule that does not bind, cycle, second creator and unknown producer, and the
    /// containers' own failures.
    pub fn check(&self) -> Result<()> {
        self.ask(graph::check_bindings)
    }

    /// Closes every element.
    ///
    /// # Errors
    ///
    /// Every problem, each once. The elements that do not depend on one are closed all the same,
    /// also where a source names an element that does not exist. Any other rule that does not bind
    /// stops this before a rule has run.
    pub fn close_all(&self) -> Result<()> {
        self.ask(graph::close_all)
    }

    /// [`close_all`](Self::close_all), with the rules of independent elements running at once on
    /// rayon's current pool. The values, the problems and their order are the same.
    ///
    /// Some work stays on one thread at a time: the rules of one element, all validation, one
    /// closure given to `all`, `with_type`, `before_each` or `after_each` (which need not be
    /// `Sync`), and elements more than three containers deep.
    ///
    /// A script's limit on operations is shared by all its blocks, so which block reaches it
    /// depends on the order in which they run. A block that is restored from the cache uses none.
    ///
    /// # Errors
    ///
    /// As for `close_all`.
    #[cfg(feature = "parallel")]
    pub fn close_all_parallel(&self) -> Result<()> {
        self.ask(graph::close_all_parallel)
    }

    /// The warnings of the sources, and of the elements that have been configured so far.
    pub fn warnings(&self) -> Vec<Problem> {
        let graph = self.lock();
        graph::reveal(&graph, graph::all_warnings(&graph))
    }

    /// Closes every element, and gives the managed ones as data that loads back, without secrets.
    ///
    /// # Errors
    ///
    /// As for [`close_all`](Self::close_all), or a lazy property fails.
    pub fn export(&self) -> Result<Value> {
        self.export_as(Export::ELEMENT)
    }

    /// [`export`](Self::export) with the secrets.
    ///
    /// # Errors
    ///
    /// As for `export`.
    pub fn export_with_secrets(&self) -> Result<Value> {
        self.export_as(Export::ELEMENT.with_secrets())
    }

    /// Closes every element, and gives only what files, variables, arguments, scripts and `model!`
    /// blocks set, without secrets. Paths inside the scope's directory are relative.
    ///
    /// What plugins write is left out, so a `finalize` rule does not add its elements twice when this
    /// is loaded. A collection that the user only edited appears under `$add` and `$remove`. A list
    /// with an edited element appears whole.
    ///
    /// # Errors
    ///
    /// As for [`export`](Self::export).
    pub fn export_overrides(&self) -> Result<Value> {
        add_overrides(self.start_export()?, &self.outline())
    }

    /// Closes every element, and gives a table with only the list of plugins.
    fn start_export(&self) -> Result<Map> {
        self.close_all()?;
        let mut export = Map::new();
        let plugins: Vec<Value> =
            self.lock().plugins.applied_by_id().into_iter().map(Value::from).collect();
        if !plugins.is_empty() {
            export.insert(PLUGINS_KEY.to_owned(), plugins.into());
        }
        Ok(export)
    }

    fn export_as(&self, how: Export) -> Result<Value> {
        let mut export = self.start_export()?;
        let is_own_top_level =
            |element: &&ElementOutline| element.depth == 0 && !element.is_imported;
        for element in self.outline().elements.iter().filter(is_own_top_level) {
            let Condition::Closed(sealed) = &element.condition else { continue };
            let view = sealed.view();
            let value = guarded_read(|| element.path.to_string(), || view.export_part(how))?;
            let Some(mut value) = value else { continue };
            let check = || check_reload(view, &element.path, &value, how.secrets);
            guarded_read(|| element.path.to_string(), check)?;
            if let (true, Value::Map(layout)) = (element.is_built_in, &mut value) {
                // The rest follows from the scope, and would tie the export to one directory.
                layout.retain(|name, _| view.origin_at(name).is_some());
                if layout.is_empty() {
                    continue;
                }
            }
            export.insert(element.path.to_string(), value);
            list_removed_elements(&mut export, sealed);
        }
        Ok(export.into())
    }

    /// Whether a source that could not be parsed may have been meant to set a secret.
    pub(crate) fn may_hold_secrets(&self) -> bool {
        match graph::known_secrets(&self.lock()) {
            KnownSecrets::Possible => return true,
            KnownSecrets::NoneExceptIn(undecided) if undecided.is_empty() => return false,
            KnownSecrets::NoneExceptIn(_) => {}
        }
        // Only running the plugins' rules shows which extensions and elements they add.
        may_gain_secrets(self)
    }

    /// The elements, types and plugins as they stand.
    pub(crate) fn outline(&self) -> Outline {
        graph::outline_of(&self.lock())
    }
}
