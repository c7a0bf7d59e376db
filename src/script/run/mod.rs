//! Running a script: its top level when it is applied, and each block when its element is built.

mod attempt;
mod control;
mod deferred;
mod evaluate;
mod failure;
mod inputs;
mod secrets;
mod subject;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use enhance_engine::write::Cursor;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::value::Value;
use rhai::{Caches, Dynamic, Engine, GlobalRuntimeState, Scope};

use super::Program;
use super::limits::Limit;
use super::sandbox::{self, Constants, Converter, Meter, Plugins};
use super::syntax::Block;
use crate::model::Model;
use crate::model::rule::Input;
use secrets::Secrets;

/// Runs the top level of a script.
pub(super) fn apply(program: &Arc<Program>, model: &mut Model) -> Result<(), Error> {
    let application = Application { program: Arc::clone(program), spent: Arc::default() };
    let plugins = Plugins::default();
    let mut run = Run::new(&application, Constants::default(), Some(Arc::clone(&plugins)));
    let mut subject = Subject::Model(model, &plugins);
    run.block(&program.tree.top, Scope::new(), &mut subject).map_err(|Failed(error)| error)
}

/// One script on one model.
#[derive(Clone)]
struct Application {
    program: Arc<Program>,
    /// Operations so far.
    spent: Arc<AtomicU64>,
}

/// The top level, or one rule, while it runs.
struct Run<'a> {
    application: &'a Application,
    engine: Engine,
    global: GlobalRuntimeState,
    caches: Caches,
    converter: Converter,
    /// The rule's inputs, by their positions in the tree, in order.
    inputs: Vec<(usize, &'a Input)>,
    secrets: Secrets,
    constants: Constants,
    /// How many `try` statements are running.
    open_attempts: usize,
    /// What `catch` gets for the failure that is on its way up, if it can catch that.
    catchable: Option<Dynamic>,
}

/// One block while it runs.
struct Frame<'b> {
    block: &'b Block,
    scope: Scope<'static>,
}

/// What statements address.
enum Subject<'s, 'c> {
    Model(&'s mut Model, &'s Plugins),
    Part(Part<'s, 'c>),
}

/// An element or a part of one. Writes go by path from the element, so the runtime applies the
/// same checks and conversions as it does for a file.
struct Part<'s, 'c> {
    element: &'s mut Cursor<'c>,
    path: &'s [Segment],
    dialect: &'s SourceOptions,
}

/// What ends a run early.
struct Failed(Error);

impl From<Problem> for Failed {
    fn from(problem: Problem) -> Self {
        Self(problem.into())
    }
}

type Outcome<T = ()> = Result<T, Failed>;

impl<'a> Run<'a> {
    fn new(application: &'a Application, constants: Constants, plugins: Option<Plugins>) -> Self {
        let program = &application.program;
        let meter = Arc::new(Meter::new(program.compiler.limits, Arc::clone(&application.spent)));
        let converter = Converter { meter, spellings: Arc::clone(&program.tree.spellings) };
        let engine = sandbox::engine(program, &converter, &constants, plugins);
        let mut global = engine.new_global_runtime_state();
        global.lib.push(Arc::clone(program.rhai.shared_lib()));
        let mut caches = Caches::new();
        caches.push_fn_resolution_cache();
        Self {
            application,
            engine,
            global,
            caches,
            converter,
            inputs: Vec::new(),
            secrets: Secrets::default(),
            constants,
            open_attempts: 0,
            catchable: None,
        }
    }

    fn program(&self) -> &'a Program {
        &self.application.program
    }

    fn input(&self, index: usize) -> Option<&'a Value> {
        let position = self.inputs.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(self.inputs[position].1.value())
    }

    fn beyond(&self, limit: Limit, origin: &Origin) -> Failed {
        self.program()
            .compiler
            .limits
            .exceeded(limit)
            .with_origin(origin.clone())
            .about_key()
            .into()
    }

    fn spend(&self, origin: &Origin) -> Outcome {
        self.converter.meter.spend(1).map_err(|limit| self.beyond(limit, origin))
    }

    /// Constant copies of the variables that `block` reads. Whether a block runs now or later thus
    /// makes no difference to it.
    fn captured(
        &self,
        scope: &Scope<'static>,
        block: &Block,
        origin: &Origin,
    ) -> Outcome<Scope<'static>> {
        // For going through the variables.
        self.converter
            .meter
            .spend_on_bytes(scope.len() * 16)
            .map_err(|limit| self.beyond(limit, origin))?;
        let mut captured = Scope::new();
        for (name, _, value) in scope.iter_raw() {
            // The innermost of a name comes first.
            if block.reads.contains_key(name) && !captured.contains(name) {
                let copy =
                    self.converter.detached(value).map_err(|limit| self.beyond(limit, origin))?;
                captured.push_constant_dynamic(name, copy);
            }
        }
        Ok(captured)
    }
}
