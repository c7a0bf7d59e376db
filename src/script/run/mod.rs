//! Running a script: its top level when it is applied, and each block when its element is built.
//!
//! ```text
//! let name = "app";                        // runs in `apply`
//! model {                                  // runs in `apply`, and adds a rule for `archive`
//!     archive { label = name + $("tag") }  // runs later, with `tag` and a copy of `name`
//! }
//! ```
//!
//! An `Interpreter` walks the statements (`control`), has Rhai evaluate the expressions in them
//! (`evaluate`), writes the results (`writes`), and turns blocks into rules (`deferred`).

mod control;
mod deferred;
mod evaluate;
mod failure;
mod inputs;
mod interpreter;
mod part;
mod secrets;
mod writes;

use std::sync::Arc;

use enhance_runtime::problem::Result;
use rhai::Scope;

use self::interpreter::{Interpreter, ScriptApplication, ScriptSubject};
use super::program::Program;
use super::sandbox::{Constants, PluginQueue};
use crate::model::Model;

/// Runs the top level of a script.
pub(super) fn apply(program: &Arc<Program>, model: &mut Model) -> Result<()> {
    let application = ScriptApplication { program: Arc::clone(program), spent: Arc::default() };
    let plugins = PluginQueue::default();
    let mut interpreter =
        Interpreter::new(&application, Constants::default(), Some(Arc::clone(&plugins)));
    interpreter.block(&program.tree.top, Scope::new(), &mut ScriptSubject::Model(model, &plugins))
}
