//! The result of compiling a script.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use enhance_runtime::value::Value;

use super::limits::Limits;
use super::syntax::Tree;

/// A compiled script. Models and threads share it.
pub(super) struct Program {
    pub tree: Tree,
    /// The script's functions, and one statement for each `Code` of the tree.
    pub rhai: rhai::AST,
    pub file: Option<ScriptFile>,
    pub host: HostSettings,
    /// The scripts that it has applied with `apply_from`, so that many models compile each once.
    pub applied: Mutex<HashMap<PathBuf, Arc<Program>>>,
}

/// Where a script was read from.
pub(super) struct ScriptFile {
    /// The absolute path of its directory.
    pub dir: PathBuf,
    /// Its path without symbolic links, which identifies it.
    pub real_path: PathBuf,
}

/// Where the relative paths that a script writes start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PathBase {
    /// In its directory, or in the scope if it is not a file.
    ScriptDirectory,
    Scope,
}

/// What the host configured on the `Compiler`.
#[derive(Clone, Default)]
pub(super) struct HostSettings {
    pub limits: Limits,
    pub functions: Vec<HostFunction>,
    pub printer: Option<Arc<PrintCallback>>,
    pub allows_apply_from: bool,
}

impl HostSettings {
    /// Whether scripts have no access to anything outside the model, so their rules can be cached.
    pub fn is_pure(&self) -> bool {
        self.functions.is_empty() && self.printer.is_none()
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions.iter().any(|function| &*function.name == name)
    }
}

type PrintCallback = dyn Fn(&str) + Send + Sync;
type HostFunctionBody = dyn Fn(Vec<Value>) -> Result<Value, String> + Send + Sync;

#[derive(Clone)]
pub(super) struct HostFunction {
    pub name: Arc<str>,
    pub arity: usize,
    pub body: Arc<HostFunctionBody>,
}
