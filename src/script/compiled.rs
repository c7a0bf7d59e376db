//! A compiled script, and how a model applies it. Its constructors are beside the compiler.

use std::fmt;
use std::sync::Arc;

use enhance_runtime::problem::Result;

use super::program::{PathBase, Program};
use super::run;
use crate::model::{Apply, Model};

/// A compiled build script. Apply a reference to it to any number of models; clones are cheap.
///
/// ```
/// use enhance::prelude::*;
///
/// let script = Script::compile("build.rhai", r#"model { layout { build_dir = "out" } }"#)?;
/// let mut model = Model::new(Scope::project("/srv/app"));
/// model.apply(&script)?;
/// let layout: Closed<Layout> = model.get("layout")?;
/// assert!(layout.build_dir.ends_with("out"));
/// # Ok::<(), enhance::Error>(())
/// ```
///
/// # Details
///
/// - A script's blocks are cached by its text and directory, unless it was given functions or
///   `on_print`.
/// - A value keeps the secrecy and the producers of the inputs that its expression names. A secret
///   that passes through a variable stays masked only if the script has not altered it, and is not
///   masked in what the script prints.
/// - Until a container's type is known, the inputs of `tasks { docs { .. } }` count as inputs of
///   `tasks` itself, and so are built even if `docs` is not. Apply plugins before the script, or
///   from it.
#[derive(Clone)]
pub struct Script {
    pub(super) program: Arc<Program>,
    pub(super) path_base: PathBase,
}

impl Script {
    pub(super) fn new(program: Arc<Program>) -> Self {
        Self { program, path_base: PathBase::ScriptDirectory }
    }

    /// Resolves the relative paths that the script writes in the scope of each model, and not in
    /// the script's directory. Use it for a script that several projects share.
    ///
    /// It also holds for the scripts that this one runs with `apply_from`. Those files themselves
    /// are still found from the script's directory.
    #[must_use]
    pub fn relative_to_scope(mut self) -> Self {
        self.path_base = PathBase::Scope;
        self
    }

    /// What origins call the script.
    pub fn name(&self) -> &str {
        self.program.tree.text.name()
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script").field("name", &self.name()).finish_non_exhaustive()
    }
}

impl Apply for &Script {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        run::apply(&self.program, self.path_base, model)
    }
}

impl Apply for Script {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        (&self).apply_to(model)
    }
}
