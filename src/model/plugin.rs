//! Plugins, and whatever else can be applied to a model.

use std::any::{Any, TypeId};
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::schema::Notes;
use enhance_runtime::wording::short_type_name;

use super::Model;
use super::outline::PluginOutline;
use super::plugin_registry::PluginIdentity;
use super::rule::{PluginSettings, Rule};

/// A set of rules, types and services that is applied to a model once, however often it is named.
///
/// `#[rules]` implements this. Implement it by hand for a plugin whose rules are only known at run
/// time. Applying a plugin with fields again gives a warning, because the second value is ignored.
pub trait Plugin: Send + Sync + 'static {
    /// The name by which files and other plugins know it. A plugin with no id is known by its type.
    fn id(&self) -> Option<&str> {
        None
    }

    /// What generated docs say of it, as Markdown.
    fn docs(&self) -> &'static str {
        ""
    }

    /// If the plugin is deprecated: what to use instead, which may be empty. Applying it warns.
    /// `#[rules]` takes this from a `#[deprecated]` on the impl block.
    fn deprecation_note(&self) -> Option<&'static str> {
        None
    }

    /// Whether the plugin may still change, as `#[rules(incubating)]` says. Applying it warns.
    fn is_incubating(&self) -> bool {
        false
    }

    /// Adds the plugin's rules, and applies the plugins that it builds on.
    ///
    /// # Errors
    ///
    /// Whatever the model rejects. The model then forgets what this call had added, as it does
    /// after a panic, which becomes an error.
    fn apply(&self, model: &mut Model) -> Result<()>;

    /// The type that it is known by, also behind a pointer.
    #[doc(hidden)]
    fn __type(&self) -> (TypeId, &'static str) {
        (TypeId::of::<Self>(), std::any::type_name::<Self>())
    }

    /// Whether two values of the type can differ, also behind a pointer.
    #[doc(hidden)]
    fn __has_state(&self) -> bool {
        size_of_val(self) > 0
    }

    /// The plugin itself, also behind a pointer, if it has rules that take `&self`.
    #[doc(hidden)]
    fn __settings(&self) -> Option<&dyn Any> {
        None
    }
}

impl<P: Plugin> PluginSettings for P {
    fn settings(&self) -> Option<&dyn Any> {
        self.__settings()
    }
}

macro_rules! plugin_behind {
    ($($pointer:ident),*) => {$(
        /// The same plugin as the one that it points to.
        #[diagnostic::do_not_recommend]
        impl<P: ?Sized + Plugin> Plugin for $pointer<P> {
            fn id(&self) -> Option<&str> {
                P::id(self)
            }

            fn docs(&self) -> &'static str {
                P::docs(self)
            }

            fn deprecation_note(&self) -> Option<&'static str> {
                P::deprecation_note(self)
            }

            fn is_incubating(&self) -> bool {
                P::is_incubating(self)
            }

            fn __settings(&self) -> Option<&dyn Any> {
                P::__settings(self)
            }

            fn apply(&self, model: &mut Model) -> Result<()> {
                P::apply(self, model)
            }

            fn __type(&self) -> (TypeId, &'static str) {
                P::__type(self)
            }

            fn __has_state(&self) -> bool {
                P::__has_state(self)
            }
        }
    )*};
}
plugin_behind!(Box, Arc);

pub(super) fn identity_of<P: Plugin>(plugin: &P) -> PluginIdentity {
    let (rust, rust_name) = plugin.__type();
    let name = plugin.id().map_or_else(|| short_type_name(rust_name).into(), Arc::from);
    let outline = PluginOutline {
        name,
        has_id: plugin.id().is_some(),
        docs: plugin.docs(),
        is_applied: false,
    };
    let notes = Notes {
        docs: "",
        deprecated: plugin.deprecation_note(),
        incubating: plugin.is_incubating(),
    };
    let warning = notes.warning(|| format!("the plugin `{}`", outline.name));
    let warning = warning.map(|(kind, message)| Problem::new(kind, message));
    PluginIdentity { rust, rust_name, outline, warning, has_state: plugin.__has_state() }
}

/// Runs a plugin's `apply`, during which its rules can take a share of it to keep.
pub(super) fn apply_shared<P: Plugin>(plugin: &Arc<P>, model: &mut Model) -> Result<()> {
    let depth = model.plugin_code().applying.len();
    model.plugin_code().applying.push(Arc::clone(plugin) as _);
    let result = P::apply(plugin, model);
    model.plugin_code().applying.truncate(depth);
    result
}

/// A type whose impl block has `#[rules]`. A container can apply one to its elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rules",
    note = "put `#[rules]` on an impl block of `{Self}`"
)]
pub trait Rules: Plugin {
    /// `shared` is this same value, for the rules that take `&self`.
    #[doc(hidden)]
    fn rules(&self, shared: Option<&Arc<dyn PluginSettings>>) -> Vec<Rule>;
}

/// What [`Model::apply`] takes: a [`Plugin`], a `model!` block or a script.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be applied to a model",
    note = "if `{Self}` has rule functions, put `#[rules]` on their impl block",
    note = "a model takes a `#[rules]` type, another `Plugin`, a `model!` block or a `&Script`; `apply_id` takes the id of a registered plugin"
)]
pub trait Apply {
    #[doc(hidden)]
    #[track_caller]
    fn apply_to(self, model: &mut Model) -> Result<()>;
}

#[diagnostic::do_not_recommend]
impl<P: Plugin> Apply for P {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        let identity = identity_of(&self);
        let plugin = Arc::new(self);
        model.apply_plugin(&|model| apply_shared(&plugin, model), identity, Origin::caller())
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
