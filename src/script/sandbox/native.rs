//! Helpers for the Rust functions that Rhai calls.

use std::any::TypeId;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use enhance_engine::panics::panic_text;
use enhance_runtime::problem::{Problem, ProblemKind};
use rhai::{
    Dynamic, EvalAltResult, FuncRegistration, Module, NativeCallContext, Position, RhaiFunc,
};

use crate::script::limits::Limit;

/// The result of Rhai code, or of a function that Rhai calls.
pub type Evaluated<T = Dynamic> = Result<T, Box<EvalAltResult>>;

impl Limit {
    /// An error that a script cannot catch.
    pub(super) fn stop(self) -> Box<EvalAltResult> {
        Box::new(EvalAltResult::ErrorTerminated(Dynamic::from(self), Position::NONE))
    }
}

/// Turns a panic into a problem. A few of Rhai's functions panic on unusual arguments, and so may a
/// host's.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Problem> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        Problem::new(ProblemKind::Failed, format!("a function panicked: {}", panic_text(&*payload)))
    })
}

/// Registers a function that forwards its arguments to another. It is marked as pure, so the other
/// function decides whether a constant is accepted.
pub(super) fn register_raw(
    module: &mut Module,
    name: &str,
    parameters: &[TypeId],
    body: fn(&NativeCallContext, &mut [&mut Dynamic]) -> Evaluated,
) {
    let function = RhaiFunc::Method {
        func: Arc::new(move |context, arguments| {
            body(&context.ok_or("this function was called outside a script")?, arguments)
        }),
        has_context: true,
        is_pure: true,
        is_volatile: false,
    };
    FuncRegistration::new(name).set_into_module_raw(module, parameters, function);
}
