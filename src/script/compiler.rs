//! Turning the text of a script into a [`Script`].

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_runtime::origin::SourceText;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::program::{HostFunction, HostSettings, Program};
use super::{Function, Limits, Script, sandbox, syntax};
use crate::config::home::expand_home;
use crate::config::{self, decode};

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

    /// As [`Script::file`].
    ///
    /// # Errors
    ///
    /// As there, and where a function was given a name that scripts cannot call.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Script> {
        let path = &*expand_home(path.as_ref());
        let name = path.display().to_string();
        let text = decode::read_file(path, &name, &self.file_limits())?;
        let whole = std::path::absolute(path).map_err(|error| {
            Problem::new(ProblemKind::Io, format!("cannot find the folder of `{name}`: {error}"))
        })?;
        self.build(text, whole.parent().map(Path::to_owned))
    }

    /// As [`Script::compile`].
    ///
    /// # Errors
    ///
    /// As there, and where a function was given a name that scripts cannot call.
    pub fn compile(&self, name: impl AsRef<str>, text: impl AsRef<str>) -> Result<Script> {
        self.build(decode::read_text(name.as_ref(), text.as_ref(), &self.file_limits())?, None)
    }

    fn file_limits(&self) -> config::Limits {
        config::Limits::new().max_size(self.host.limits.size)
    }

    fn build(&self, text: Arc<SourceText>, dir: Option<PathBuf>) -> Result<Script> {
        if let Some(function) = self
            .host
            .functions
            .iter()
            .find(|function| !syntax::is_host_function_name(&function.name))
        {
            let message = format!("scripts cannot call a function by the name `{}`", function.name);
            let help = "use letters, digits and `_`, and no keyword of the language";
            return Err(Problem::new(ProblemKind::Unsupported, message).with_help(help).into());
        }
        let tree = syntax::parse(text, &self.host.limits)?;
        let rhai = sandbox::compile(&tree, &self.host.limits)?;
        Ok(Script(Arc::new(Program { tree, rhai, dir, host: self.host.clone() })))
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
