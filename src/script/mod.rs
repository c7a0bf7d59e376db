//! Build scripts: blocks that a tool's user edits, with [Rhai](https://rhai.rs) for expressions.
//!
//! [`Script`] compiles one with the default limits. A [`Compiler`] sets other [`Limits`] and hands
//! scripts functions of the host's.

mod compiler;
mod host;
mod limits;
mod run;
mod sandbox;
mod syntax;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use compiler::Compiler;
pub use host::{Function, Parameter, Returned};
pub use limits::Limits;

use enhance_runtime::problem::Result;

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
pub struct Script(Arc<Program>);

/// What compiling leaves. Running it changes nothing in here.
struct Program {
    tree: syntax::Tree,
    /// The functions, and one statement for each [`syntax::Code`] of the tree.
    rhai: rhai::AST,
    /// Where relative paths start, for a script that came from a file.
    dir: Option<PathBuf>,
    compiler: Compiler,
}

impl Script {
    /// Reads and compiles a file. Relative paths in it start from its folder.
    ///
    /// # Errors
    ///
    /// The file cannot be read or decoded, has a syntax error, or passes a limit.
    pub fn file(path: impl AsRef<Path>) -> Result<Self> {
        Compiler::new().file(path)
    }

    /// Compiles `text`, which origins call `name`. Relative paths in it resolve in the scope of
    /// the model that it is applied to.
    ///
    /// # Errors
    ///
    /// The text has a syntax error or passes a limit.
    pub fn compile(name: impl AsRef<str>, text: impl AsRef<str>) -> Result<Self> {
        Compiler::new().compile(name, text)
    }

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
