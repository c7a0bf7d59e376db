//! A compiled script, and how a model applies it. Its constructors are beside the compiler.

use std::fmt;
use std::sync::Arc;

use enhance_runtime::problem::Result;

use super::program::Program;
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
#[derive(Clone)]
pub struct Script(pub(super) Arc<Program>);

impl Script {
    /// What origins call the script.
    pub fn name(&self) -> &str {
        self.0.tree.text.name()
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script").field("name", &self.name()).finish_non_exhaustive()
    }
}

impl Apply for &Script {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        run::apply(&self.0, model)
    }
}

impl Apply for Script {
    fn apply_to(self, model: &mut Model) -> Result<()> {
        (&self).apply_to(model)
    }
}
