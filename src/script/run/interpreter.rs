//! The state of a running script.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Result};
use rhai::{Caches, Dynamic, Engine, GlobalRuntimeState, Scope};

use super::history::ValueHistories;
use super::inputs::BoundInputs;
use super::part::ElementPart;
use super::secrets::SeenSecrets;
use crate::model::Model;
use crate::script::limits::Limit;
use crate::script::program::{PathBase, Program};
use crate::script::sandbox::{self, ApplyQueue, Constants, Meter, RunContext, ValueConverter};
use crate::script::syntax::{Name, ScriptBlock};

/// What all the runs of one script on one model share.
#[derive(Clone)]
pub(super) struct ScriptApplication {
    pub program: Arc<Program>,
    pub path_base: PathBase,
    /// The operations used so far. It is shared so that adding blocks cannot multiply the limit.
    pub spent: Arc<AtomicU64>,
}

impl ScriptApplication {
    /// The directory in which relative paths start, if not in the scope.
    pub fn base_dir(&self) -> Option<&Path> {
        let file = self.program.file.as_ref()?;
        (self.path_base == PathBase::ScriptDirectory).then_some(&file.dir)
    }
}

/// Runs the top level of a script, or one rule.
pub(super) struct Interpreter<'a> {
    pub application: &'a ScriptApplication,
    pub engine: Engine,
    pub global: GlobalRuntimeState,
    pub caches: Caches,
    pub converter: ValueConverter,
    pub inputs: BoundInputs<'a>,
    pub seen_secrets: SeenSecrets,
    pub histories: ValueHistories,
    pub constants: Constants,
    /// How many `try` statements are running.
    pub try_depth: usize,
    /// What `catch` would receive for the error that is propagating. It is `None` if there is no
    /// error, or if the error cannot be caught.
    pub catchable: Option<Dynamic>,
}

/// One block while it runs.
pub(super) struct BlockFrame<'b> {
    pub block: &'b ScriptBlock,
    pub scope: Scope<'static>,
}

/// What the statements of a block configure.
pub(super) enum ScriptSubject<'s, 'c> {
    Model(&'s mut Model, &'s ApplyQueue),
    Part(ElementPart<'s, 'c>),
}

impl<'a> Interpreter<'a> {
    pub fn new(
        application: &'a ScriptApplication,
        constants: Constants,
        context: &RunContext,
    ) -> Self {
        let program = &application.program;
        let meter = Arc::new(Meter::new(program.host.limits, Arc::clone(&application.spent)));
        let converter = ValueConverter { meter, spellings: Arc::clone(&program.tree.spellings) };
        let engine = sandbox::new_engine(program, &converter, &constants, context);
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
            inputs: BoundInputs::default(),
            seen_secrets: SeenSecrets::default(),
            histories: ValueHistories::default(),
            constants,
            try_depth: 0,
            catchable: None,
        }
    }

    pub fn program(&self) -> &'a Program {
        &self.application.program
    }

    pub fn limit_error(&self, limit: Limit, origin: &Origin) -> Error {
        self.program().host.limits.exceeded(limit).with_origin(origin.clone()).about_key().into()
    }

    /// Counts one operation.
    pub fn spend(&self, origin: &Origin) -> Result<()> {
        self.converter.meter.spend(1).map_err(|limit| self.limit_error(limit, origin))
    }

    /// Whether `name`, which evaluated to `key`, is computed from a secret input, directly or through
    /// a variable.
    pub fn is_made_from_secret(&self, name: &Name, key: &str, frame: &BlockFrame<'_>) -> bool {
        let Name::Computed(code) = name else { return false };
        let mut sources = self.histories.of_variables(code, &frame.scope);
        match self.inputs.copy_read_by(code) {
            Some(copy) => sources.push(copy.derivation()),
            None => sources.extend(self.inputs.derivations(code)),
        }
        sources.iter().any(|source| source.secrecy.is_secret())
            || (!sources.is_empty() && self.seen_secrets.appear_in(&key.into()))
    }

    /// Read-only copies of the variables that `block` reads, so that it behaves the same whether it
    /// runs now or later.
    pub fn capture_variables(
        &self,
        scope: &Scope<'static>,
        block: &ScriptBlock,
        origin: &Origin,
    ) -> Result<Scope<'static>> {
        // Charge for scanning the variables.
        self.converter
            .meter
            .spend_on_bytes(scope.len() * 16)
            .map_err(|limit| self.limit_error(limit, origin))?;
        let mut captured = Scope::new();
        for (name, _, value) in scope.iter_raw() {
            // Iteration starts at the innermost declaration, which shadows the others.
            if block.reads.contains_key(name) && !captured.contains(name) {
                let copy = self
                    .converter
                    .detached(value)
                    .map_err(|limit| self.limit_error(limit, origin))?;
                captured.push_constant_dynamic(name, copy);
            }
        }
        Ok(captured)
    }
}
