//! From a file or a string to a [`Program`].

use std::path::Path;
use std::sync::{Arc, PoisonError};

use enhance_runtime::origin::SourceText;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::program::{HostSettings, Program, ScriptFile};
use super::stack::with_stack;
use super::{sandbox, syntax};
use crate::config::links::directory_of;
use crate::config::{self, decode};

type Compiled = Result<Arc<Program>, Problem>;

pub(super) fn compile_text(name: &str, text: &str, host: &HostSettings) -> Compiled {
    compile(decode::read_text(name, text, &file_limits(host))?, None, host)
}

pub(super) fn compile_file(path: &Path, host: &HostSettings) -> Compiled {
    let text = decode::read_file(path, &path.display().to_string(), &file_limits(host))?;
    compile(text, Some(path), host)
}

/// The script at `path`, which `parent` applies and origins call `name`. The file is read each
/// time, and compiled again only if it has changed.
pub(super) fn compile_applied(parent: &Program, path: &Path, name: &str) -> Compiled {
    let text = decode::read_file(path, name, &file_limits(&parent.host))?;
    let mut applied = parent.applied.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = applied.get(path)
        && known.tree.text.text() == text.text()
    {
        return Ok(Arc::clone(known));
    }
    let program = compile(text, Some(path), &parent.host)?;
    applied.insert(path.to_owned(), Arc::clone(&program));
    Ok(program)
}

fn file_limits(host: &HostSettings) -> config::Limits {
    config::Limits::new().max_size(host.limits.size)
}

fn compile(text: Arc<SourceText>, path: Option<&Path>, host: &HostSettings) -> Compiled {
    check_function_names(host)?;
    let file = path.map(locate).transpose()?;
    with_stack(&host.limits, || {
        let tree = syntax::parse(text, &host.limits)?;
        let rhai = sandbox::compile(&tree, &host.limits)?;
        Ok(Arc::new(Program { tree, rhai, file, host: host.clone(), applied: Default::default() }))
    })
}

fn locate(path: &Path) -> Result<ScriptFile, Problem> {
    let absolute = std::path::absolute(path).map_err(|error| {
        let message = format!("cannot find the directory of `{}`: {error}", path.display());
        Problem::new(ProblemKind::Io, message)
    })?;
    Ok(ScriptFile {
        dir: directory_of(&absolute),
        real_path: absolute.canonicalize().unwrap_or(absolute),
    })
}

fn check_function_names(host: &HostSettings) -> Result<(), Problem> {
    for function in &host.functions {
        if !syntax::is_host_function_name(&function.name) {
            let message = format!("scripts cannot call a function by the name `{}`", function.name);
            let help = "use letters, digits and `_`, and no keyword of the language";
            return Err(Problem::new(ProblemKind::Unsupported, message).with_help(help));
        }
    }
    Ok(())
}
