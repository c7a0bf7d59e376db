//! Turning the text of a script into a [`Script`].

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use enhance_runtime::problem::Result;

use super::compilation::{compile_file, compile_text};
use super::program::{HostFunction, HostSettings};
use super::{Function, Limits, Script};
use crate::config::home::expand_home;

/// Compiles scripts with a host's own limits and functions.
///
/// ```
/// use enhance::script::Compiler;
///
/// let compiler = Compiler::new().function("env", |name: String| std::env::var(name).ok());
/// let script = compiler.compile("build.rhai", r#"let ci = env("CI") ?? "false";"#)?;
/// # Ok::<(), enhance::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Compiler {
    host: HostSettings,
}

impl Compiler {
    /// A compiler with the default limits, whose scripts can reach nothing but the model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.host.limits = limits;
        self
    }

    /// Lets scripts call `function` as `name`. One name can have a function for each number of
    /// parameters. The blocks of a script that has such functions are never cached.
    ///
    /// It takes up to six of `Value`, `bool`, integers, `f64`, `String`, and a `Vec` or an `Option`
    /// of these. It returns `()`, anything that converts into `Value`, or a `Result`, whose error
    /// the script can `catch`.
    #[must_use]
    pub fn function<M, F: Function<M>>(mut self, name: &str, function: F) -> Self {
        let body = Arc::new(move |arguments| function.call_with(arguments));
        self.host.functions.push(HostFunction { name: name.into(), arity: F::ARITY, body });
        self
    }

    /// Receives what scripts give to `print` and `debug`, which is otherwise dropped. Secrets are
    /// not masked in it.
    #[must_use]
    pub fn on_print(mut self, printer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.host.printer = Some(Arc::new(printer));
        self
    }

    /// Lets a script run another with `apply_from("common.rhai")`. The file may be anywhere that
    /// the process can read. A relative path starts from the directory of the script that names it,
    /// or from the scope if that script is not a file.
    ///
    /// The other script has the same functions and limits, and shares the budget of operations. It
    /// shares no variables. A file that a model has already run is skipped, and a loop is an error.
    #[must_use]
    pub fn allow_apply_from(mut self) -> Self {
        self.host.allows_apply_from = true;
        self
    }

    /// As [`Script::file`].
    ///
    /// # Errors
    ///
    /// As there, and where a function was given a name that scripts cannot call.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Script> {
        Ok(Script::new(compile_file(&expand_home(path.as_ref()), &self.host)?))
    }

    /// As [`Script::compile`].
    ///
    /// # Errors
    ///
    /// As there, and where a function was given a name that scripts cannot call.
    pub fn compile(&self, name: impl AsRef<str>, text: impl AsRef<str>) -> Result<Script> {
        Ok(Script::new(compile_text(name.as_ref(), text.as_ref(), &self.host)?))
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let functions: Vec<_> = self.host.functions.iter().map(|function| &function.name).collect();
        f.debug_struct("Compiler")
            .field("limits", &self.host.limits)
            .field("functions", &functions)
            .finish_non_exhaustive()
    }
}

impl Script {
    /// Reads and compiles a file. Relative paths in it are resolved against its directory.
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
}
