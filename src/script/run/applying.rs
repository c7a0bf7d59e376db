//! Running the top level of a script, and the plugins and the scripts that it applies.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::scope::clean;
use rhai::Scope;

use super::failure::origin_of;
use super::interpreter::{Interpreter, ScriptApplication, ScriptSubject};
use crate::config::screen::LoadTarget;
use crate::model::Model;
use crate::render::Syntax;
use crate::script::compilation::compile_applied;
use crate::script::limits::Limit;
use crate::script::program::{PathBase, Program};
use crate::script::sandbox::{ApplyQueue, ApplyRequest, Constants, RunContext};
use crate::script::stack::with_stack;
use crate::script::syntax::Code;

/// The charge for an `apply_from`, besides that for the size of the file.
const OPERATIONS_PER_FILE: u64 = 64;

/// Runs the top level of a script.
pub(in crate::script) fn apply(
    program: &Arc<Program>,
    path_base: PathBase,
    model: &mut Model,
) -> Result<()> {
    let program = Arc::clone(program);
    run_top_level(&ScriptApplication { program, path_base, spent: Arc::default() }, model)
}

fn run_top_level(application: &ScriptApplication, model: &mut Model) -> Result<()> {
    let program = &application.program;
    let scripts = model.scripts();
    let outer_files = scripts.running.len();
    if let Some(file) = &program.file {
        scripts.started.insert(file.real_path.clone());
        scripts.running.push((file.real_path.clone(), program.tree.text.name().to_owned()));
    }
    let result = with_stack(&program.host.limits, || {
        let queue = ApplyQueue::default();
        let context = RunContext::TopLevel(Arc::clone(&queue));
        let mut interpreter = Interpreter::new(application, Constants::default(), &context);
        interpreter.block(&program.tree.top, Scope::new(), &mut ScriptSubject::Model(model, &queue))
    });
    model.scripts().running.truncate(outer_files);
    result
}

impl Interpreter<'_> {
    /// Carries out the calls of `apply` and `apply_from` that `code` has just made.
    pub(super) fn apply_requested(
        &self,
        model: &mut Model,
        queue: &ApplyQueue,
        code: &Code,
    ) -> Result<()> {
        let requests = std::mem::take(&mut *queue.lock().unwrap_or_else(PoisonError::into_inner));
        for (request, position) in requests {
            // Finding the origin takes a pass over the script, so a repeated request avoids it.
            let origin = || origin_of(&self.program().tree, &[position], code);
            match request {
                ApplyRequest::Plugin(id) if model.has_plugin(&id) => {}
                ApplyRequest::Plugin(id) => model.apply_id_at(&id, origin())?,
                ApplyRequest::File(path) => {
                    self.apply_from(&path, model).map_err(|error| applied_at(error, &origin()))?;
                }
            }
        }
        Ok(())
    }

    fn apply_from(&self, written: &str, model: &mut Model) -> Result<()> {
        let parent = self.program();
        let limits = &parent.host.limits;
        if !parent.host.allows_apply_from {
            let message = "this program does not let scripts read other files with `apply_from`";
            let help = "the host can allow it with `script::Compiler::allow_apply_from`";
            return Err(Problem::new(ProblemKind::Unsupported, message).with_help(help).into());
        }
        let meter = &self.converter.meter;
        meter.spend(OPERATIONS_PER_FILE).map_err(|limit| limits.exceeded(limit))?;
        let scope = match &parent.file {
            Some(file) => model.scope().rebased(&file.dir),
            None => model.scope(),
        };
        let path = scope
            .file(written)
            .map_err(|error| error.into_problems().swap_remove(0).with_origin(None))?;
        let name = name_of(&path, written, parent);
        let real_path = path.canonicalize().unwrap_or_else(|_| path.clone());

        let scripts = model.scripts();
        if let Some(start) = scripts.running.iter().position(|(running, _)| *running == real_path) {
            return Err(loop_problem(&scripts.running[start..], &name).into());
        }
        if scripts.started.contains(&real_path) {
            return Ok(());
        }
        if scripts.running.len() > limits.depth {
            return Err(limits.exceeded(Limit::Depth).into());
        }

        let program = compile_applied(parent, &path, &name).map_err(|problem| {
            let mut problems = vec![problem];
            LoadTarget::Model(model).screen(Syntax::Script, &mut problems);
            Error::from_problems(problems)
        })?;
        meter
            .spend_on_bytes(program.tree.text.text().len())
            .map_err(|limit| limits.exceeded(limit))?;
        run_top_level(&ScriptApplication { program, ..self.application.clone() }, model)
    }
}

/// What messages call the file at `path`. If `conf/build.rhai` applies `common.rhai`, that is
/// `conf/common.rhai`, which is shorter than the absolute path.
fn name_of(path: &Path, written: &str, parent: &Program) -> String {
    let short = clean(&Path::new(parent.tree.text.name()).with_file_name(written));
    let leads_there = std::path::absolute(&short).is_ok_and(|absolute| clean(&absolute) == path);
    if leads_there { short.display().to_string() } else { path.display().to_string() }
}

fn loop_problem(running: &[(PathBuf, String)], repeated: &str) -> Problem {
    let chain: Vec<_> = running.iter().map(|(_, name)| name.as_str()).chain([repeated]).collect();
    let message = format!("scripts apply one another in a loop: {}", chain.join(" -> "));
    Problem::new(ProblemKind::Cycle, message).with_help("remove one of the calls of `apply_from`")
}

/// Ties each problem to the `apply_from` at `origin`.
fn applied_at(error: Error, origin: &Origin) -> Error {
    let place = |problem: Problem| match problem.origin() {
        Some(_) => problem.with_note(format!("applied from {origin}")),
        None => problem.with_origin(origin.clone()).about_key(),
    };
    Error::from_problems(error.into_problems().into_iter().map(place).collect())
}
