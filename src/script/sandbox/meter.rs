//! Keeping a run within its limits.
//!
//! Rhai counts a copy of any size as one operation, and its own size limits scan the whole array on
//! each `push`. So those limits are off, and each value is charged by size when it is created or
//! copied. The limit on operations therefore bounds both time and memory.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rhai::{Dynamic, EvalContext, NativeCallContext};

use super::native::Evaluated;
use super::weight::{Bounds, Size, Weight};
use crate::script::limits::{Limit, Limits};
use crate::script::stack::StackMark;

/// How many bytes count as one operation when they are created, copied or scanned.
const BYTES_PER_OPERATION: usize = 256;
/// The same for indexing into a string. It is cheaper because it is charged for every index.
const SKIPPED_BYTES_PER_OPERATION: usize = 4096;
/// Rhai finds a variable by linear search.
const VARIABLES_PER_OPERATION: usize = 256;
/// The minimum interval between checks of all variables. It grows with the amount to check.
const OPERATIONS_BETWEEN_CHECKS: u64 = 128;
const CHECKED_PARTS_PER_OPERATION: usize = 4;

/// What one run has used.
pub struct Meter {
    pub limits: Limits,
    /// Shared by all the runs of one script on one model, so that blocks cannot multiply it.
    spent: Arc<AtomicU64>,
    stack: StackMark,
    /// The value of `spent` at which the variables are checked next.
    next_check: AtomicU64,
    /// The limits on one value, or the size of an input that is larger.
    allowed: Mutex<Size>,
    longest_text: AtomicUsize,
    /// The variables that closures have captured, which `drop` clears.
    captured: Mutex<Vec<Dynamic>>,
    /// The first limit that was exceeded. It is stored because a script can catch the error when it
    /// passes through a callback.
    exceeded_limit: OnceLock<Limit>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Meter {
    pub fn new(limits: Limits, spent: Arc<AtomicU64>) -> Self {
        Self {
            limits,
            next_check: AtomicU64::new(
                spent.load(Relaxed).saturating_add(OPERATIONS_BETWEEN_CHECKS),
            ),
            spent,
            stack: StackMark::here(),
            allowed: Mutex::new(Size {
                text: limits.string_size,
                elements: limits.array_size,
                entries: limits.map_size,
            }),
            longest_text: AtomicUsize::new(0),
            captured: Mutex::default(),
            exceeded_limit: OnceLock::new(),
        }
    }

    /// The meter of the run that calls a function. It is the engine's tag.
    pub(super) fn of(context: &NativeCallContext) -> Evaluated<Arc<Self>> {
        let meter = context.tag().and_then(Dynamic::read_lock::<Arc<Self>>);
        Ok(Arc::clone(&*meter.ok_or("this function was called outside a script")?))
    }

    pub fn exceeded_limit(&self) -> Option<Limit> {
        self.exceeded_limit.get().copied()
    }

    fn record_exceeded(&self, limit: Limit) -> Limit {
        *self.exceeded_limit.get_or_init(|| limit)
    }

    pub fn spend(&self, operations: u64) -> Result<(), Limit> {
        if self.spent.fetch_add(operations, Relaxed).saturating_add(operations)
            > self.limits.operations
        {
            return Err(self.record_exceeded(Limit::Operations));
        }
        self.stack.check(&self.limits).map_err(|limit| self.record_exceeded(limit))?;
        self.exceeded_limit().map_or(Ok(()), Err)
    }

    /// Refunds the operations that Rhai has just counted for code that we inserted.
    pub(super) fn refund(&self, operations: u64) {
        let _ = self.spent.fetch_update(Relaxed, Relaxed, |spent| spent.checked_sub(operations));
    }

    pub fn spend_on_bytes(&self, bytes: usize) -> Result<(), Limit> {
        self.spend((bytes / BYTES_PER_OPERATION) as u64)
    }

    /// Charges for `value[position]`. The value is unknown here, so assume that it is the longest
    /// string seen so far.
    pub(super) fn spend_on_position(&self) -> Result<(), Limit> {
        self.spend((self.longest_text.load(Relaxed) / SKIPPED_BYTES_PER_OPERATION) as u64)
    }

    pub(super) fn measure(&self, value: &Dynamic) -> Result<Weight, Limit> {
        let operations = usize::try_from(self.limits.operations).unwrap_or(usize::MAX);
        let bytes = operations.saturating_mul(BYTES_PER_OPERATION);
        let weight = Weight::of(value, Bounds { depth: self.limits.depth, bytes })
            .map_err(|limit| self.record_exceeded(limit))?;
        self.longest_text.fetch_max(weight.longest_text, Relaxed);
        Ok(weight)
    }

    pub(super) fn check_size(&self, size: Size) -> Result<(), Limit> {
        let allowed = *locked(&self.allowed);
        match size {
            _ if size.elements > allowed.elements => Err(self.record_exceeded(Limit::ArraySize)),
            _ if size.entries > allowed.entries => Err(self.record_exceeded(Limit::MapSize)),
            _ if size.text > allowed.text => Err(self.record_exceeded(Limit::StringSize)),
            _ => Ok(()),
        }
    }

    /// A constant-time check of a value that may have grown in place.
    pub(super) fn check_growth(&self, value: &Dynamic) -> Result<(), Limit> {
        let size = Size::shallow(value);
        self.longest_text.fetch_max(size.text, Relaxed);
        self.check_size(size)
    }

    /// Checks the size of a value that was created, copied or scanned, and charges for it.
    pub fn weigh(&self, value: &Dynamic) -> Result<(), Limit> {
        let weight = self.measure(value)?;
        self.check_size(weight.size)?;
        self.spend_on_bytes(weight.bytes)
    }

    /// Charges for a value from outside the run. It may have any size, so the size limits are
    /// raised to fit it.
    pub fn admit(&self, value: &Dynamic) -> Result<(), Limit> {
        let weight = Weight::of(value, Bounds { depth: usize::MAX, bytes: usize::MAX })?;
        self.longest_text.fetch_max(weight.longest_text, Relaxed);
        let mut allowed = locked(&self.allowed);
        *allowed = allowed.max(weight.size);
        self.spend_on_bytes(weight.bytes)
    }

    /// Checks the call depth, and charges for the arguments of the function that starts in
    /// `context`.
    pub(super) fn enter(&self, context: &EvalContext) -> Result<(), Limit> {
        if context.call_level() > self.limits.call_depth {
            return Err(self.record_exceeded(Limit::CallDepth));
        }
        for (_, _, argument) in context.scope().iter_raw() {
            if argument.is_shared() {
                locked(&self.captured).push(argument.clone());
            } else {
                self.weigh(argument)?;
            }
        }
        Ok(())
    }

    /// Charges for looking up a variable. Periodically it also checks the size of all variables,
    /// since an assignment such as `map.key = value` grows one without any probe running.
    pub(super) fn watch(&self, context: &EvalContext) -> Result<(), Limit> {
        let scope = context.scope();
        self.spend((scope.len() / VARIABLES_PER_OPERATION) as u64)?;
        let spent = self.spent.load(Relaxed);
        if spent < self.next_check.load(Relaxed) {
            return Ok(());
        }
        let variables = scope.iter_raw().filter(|(_, is_constant, _)| !is_constant);
        let mut parts = scope.len();
        for value in variables.map(|(_, _, value)| value).chain(context.this_ptr()) {
            let weight = self.measure(value)?;
            self.check_size(weight.size)?;
            parts += weight.parts;
            // Only values that closures share can have more parts than were charged for.
            if (parts / BYTES_PER_OPERATION) as u64 > self.limits.operations {
                return Err(self.record_exceeded(Limit::Operations));
            }
        }
        let pause = OPERATIONS_BETWEEN_CHECKS.max((parts / CHECKED_PARTS_PER_OPERATION) as u64);
        self.next_check.store(spent.saturating_add(pause), Relaxed);
        Ok(())
    }
}

/// Closures can link their variables in a cycle, which would never be freed, or in a chain so long
/// that dropping it recursively would overflow the stack.
impl Drop for Meter {
    fn drop(&mut self) {
        for variable in locked(&self.captured).iter_mut() {
            if let Some(mut value) = variable.write_lock::<Dynamic>() {
                *value = Dynamic::UNIT;
            }
        }
    }
}
