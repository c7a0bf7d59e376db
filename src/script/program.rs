//! The result of compiling a script.

use std::path::PathBuf;
use std::sync::Arc;

use enhance_runtime::value::Value;

use super::limits::Limits;
use super::syntax::Tree;

/// A compiled script. It is immutable, so models and threads can share it.
pub(super) struct Program {
    pub tree: Tree,
    /// The script's functions, and one statement for each `Code` of the tree.
    pub rhai: rhai::AST,
    /// The base directory of relative paths, if the script was read from a file.
    pub dir: Option<PathBuf>,
    pub host: HostSettings,
}

/// What the host configured on the `Compiler`.
#[derive(Clone, Default)]
pub(super) struct HostSettings {
    pub limits: Limits,
    pub functions: Vec<HostFunction>,
    pub printer: Option<Arc<PrintCallback>>,
}

impl HostSettings {
    /// Whether scripts have no access to anything outside the model, so their rules can be cached.
    pub fn is_pure(&self) -> bool {
        self.functions.is_empty() && self.printer.is_none()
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
