//! The limits that Rhai does not keep by itself.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use rhai::{Array, Dynamic, EvalContext, FnPtr, Map};

use crate::script::limits::{Limit, Limits};

/// A value gains at most about one level an operation, so between two checks it stays shallow
/// enough to be copied and dropped.
const OPERATIONS_BETWEEN_CHECKS: u64 = 128;

/// A place on the thread's stack.
#[derive(Clone, Copy)]
pub struct StackMark(usize);

impl StackMark {
    pub fn here() -> Self {
        let local = 0_u8;
        Self(std::ptr::from_ref(std::hint::black_box(&local)).addr())
    }

    /// Limits on depth multiply, and a frame's size depends on the build, so the stack is measured.
    pub fn check(self, limits: &Limits) -> Result<(), Limit> {
        if self.0.abs_diff(Self::here().0) > limits.stack { Err(Limit::Stack) } else { Ok(()) }
    }
}

/// What one run has used.
pub struct Meter {
    pub limits: Limits,
    /// Shared by all the runs of one script on one model, so that blocks cannot multiply it.
    spent: Arc<AtomicU64>,
    stack: StackMark,
    since_check: AtomicU64,
    /// Kept, because some of Rhai's functions drop the errors of their callbacks.
    passed: OnceLock<Limit>,
}

impl Meter {
    pub fn new(limits: Limits, spent: Arc<AtomicU64>) -> Self {
        Self {
            limits,
            spent,
            stack: StackMark::here(),
            since_check: AtomicU64::new(0),
            passed: OnceLock::new(),
        }
    }

    pub fn passed(&self) -> Option<Limit> {
        self.passed.get().copied()
    }

    fn pass(&self, limit: Limit) -> Limit {
        *self.passed.get_or_init(|| limit)
    }

    pub fn spend(&self, operations: u64) -> Result<(), Limit> {
        self.since_check.fetch_add(operations, Relaxed);
        if self.spent.fetch_add(operations, Relaxed).saturating_add(operations)
            > self.limits.operations
        {
            return Err(self.pass(Limit::Operations));
        }
        self.stack.check(&self.limits).map_err(|limit| self.pass(limit))?;
        self.passed().map_or(Ok(()), Err)
    }

    /// Checks the depth of calls and, now and then, that of every value in scope.
    pub fn watch_depth(&self, context: &EvalContext) -> Result<(), Limit> {
        if context.call_level() > self.limits.call_depth {
            return Err(self.pass(Limit::CallDepth));
        }
        if self.since_check.load(Relaxed) < OPERATIONS_BETWEEN_CHECKS {
            return Ok(());
        }
        self.since_check.store(0, Relaxed);
        let mut values =
            context.scope().iter_raw().map(|(_, _, value)| value).chain(context.this_ptr());
        values.try_for_each(|value| self.check_depth(value, 0)).map_err(|limit| self.pass(limit))
    }

    fn check_depth(&self, value: &Dynamic, depth: usize) -> Result<(), Limit> {
        if depth > self.limits.depth {
            return Err(Limit::Depth);
        }
        if value.is_shared() {
            // Closures share what they capture, so the same value can be met many times over. One
            // that is locked is the `this` of a call in progress.
            self.spend(1)?;
            return value
                .read_lock::<Dynamic>()
                .map_or(Ok(()), |inner| self.check_depth(&inner, depth));
        }
        if let Some(array) = value.read_lock::<Array>() {
            return array.iter().try_for_each(|part| self.check_depth(part, depth + 1));
        }
        if let Some(map) = value.read_lock::<Map>() {
            return map.values().try_for_each(|part| self.check_depth(part, depth + 1));
        }
        let function = value.read_lock::<FnPtr>();
        function
            .iter()
            .flat_map(|function| function.iter_curry())
            .try_for_each(|part| self.check_depth(part, depth + 1))
    }
}
