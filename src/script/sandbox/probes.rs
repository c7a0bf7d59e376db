//! The run-time side of probes, which the parser inserts to meter copies. See `syntax::probe`.

use std::sync::Arc;

use rhai::{Dynamic, Engine, EvalContext, Module, NativeCallContext};

use super::Meter;
use crate::script::limits::Limit;
use crate::script::syntax::probe;

/// The operations that Rhai counts for a probe. They are refunded.
const OPERATIONS_PER_PROBE: u64 = 2;
/// The charge for catching an error, since the work that failed may not have been charged yet.
pub const OPERATIONS_PER_CATCH: u64 = 32;

pub(super) fn register(module: &mut Module) {
    for name in [probe::VALUE, probe::INDEX] {
        module.set_native_fn(name, move |context: NativeCallContext, value: Dynamic| {
            let meter = Meter::of(&context)?;
            meter.refund(OPERATIONS_PER_PROBE);
            if name == probe::INDEX && !value.is_string() {
                meter.spend_on_position().map_err(Limit::stop)?;
            }
            meter.weigh(&value).map_err(Limit::stop)?;
            Ok(value)
        });
    }
}

#[allow(deprecated, reason = "Rhai marks its hooks so to say that they may change")]
pub(super) fn attach(engine: &mut Engine, meter: &Arc<Meter>) {
    let progress = Arc::clone(meter);
    let reads = Arc::clone(meter);
    let definitions = Arc::clone(meter);
    engine.set_default_tag(Dynamic::from(Arc::clone(meter)));
    engine.on_progress(move |_| progress.spend(1).err().map(Dynamic::from));
    engine.on_var(move |_, _, context| reads.watch(&context).map(|()| None).map_err(Limit::stop));
    engine.on_def_var(move |_, variable, context| {
        on_definition(&definitions, variable.name(), &context).map(|()| true).map_err(Limit::stop)
    });
}

/// Handles the probes that are written as `let` statements. Only Rhai's hook for definitions can
/// see the variables in scope, which a function call cannot.
fn on_definition(meter: &Meter, name: &str, context: &EvalContext) -> Result<(), Limit> {
    if name == probe::ENTRY {
        meter.refund(OPERATIONS_PER_PROBE);
        return meter.enter(context);
    }
    if name == probe::CATCH {
        return meter.spend(OPERATIONS_PER_CATCH);
    }
    let Some(lent) = name.strip_prefix(probe::LOAN) else { return meter.watch(context) };
    let value = if lent == "this" { context.this_ptr() } else { context.scope().get(lent) };
    // Rhai passes a variable by reference, but copies a constant or a captured variable.
    let copied = value.filter(|value| value.is_shared() || value.is_read_only());
    copied.map_or(Ok(()), |value| meter.weigh(value))
}
