//! Keeping a run within its limits.
//!
//! Rhai counts a copy of any size as one operation, and its own limits on size take a pass over an
//! array for each `push`. So those are off, and each value is paid for when it is made or copied.
//! The limit on operations thus bounds both time and memory.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rhai::{Dynamic, EvalContext, NativeCallContext};

use super::native::Evaluated;
use super::weight::{Bounds, Size, Weight};
use crate::script::limits::{Limit, Limits};
use crate::script::stack::StackMark;

/// How many bytes count as one operation when they are made, copied or gone through.
const BYTES_PER_OPERATION: usize = 256;
/// The same for finding a position in a text. It is low because it is paid at every position.
const SKIPPED_BYTES_PER_OPERATION: usize = 4096;
/// Rhai finds a variable by going through all of them.
const VARIABLES_PER_OPERATION: usize = 256;
/// Checks of all variables are this far apart at least, and further where there is more to check.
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
    /// The variables that closures have used. See the `Drop`.
    captured: Mutex<Vec<Dynamic>>,
    /// Kept, because a script can catch a limit's error where it passes through a callback.
    passed: OnceLock<Limit>,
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
            passed: OnceLock::new(),
        }
    }

    /// The meter of the run that calls a function. It is the engine's tag.
    pub(super) fn of(context: &NativeCallContext) -> Evaluated<Arc<Self>> {
        let meter = context.tag().and_then(Dynamic::read_lock::<Arc<Self>>);
        Ok(Arc::clone(&*meter.ok_or("this function was called outside a script")?))
    }

    pub fn passed(&self) -> Option<Limit> {
        self.passed.get().copied()
    }

    fn pass(&self, limit: Limit) -> Limit {
        *self.passed.get_or_init(|| limit)
    }

    pub fn spend(&self, operations: u64) -> Result<(), Limit> {
        if self.spent.fetch_add(operations, Relaxed).saturating_add(operations)
            > self.limits.operations
        {
            return Err(self.pass(Limit::Operations));
        }
        self.stack.check(&self.limits).map_err(|limit| self.pass(limit))?;
        self.passed().map_or(Ok(()), Err)
    }

    /// Gives back the operations that Rhai has just counted for code of ours.
    pub(super) fn refund(&self, operations: u64) {
        let _ = self.spent.fetch_update(Relaxed, Relaxed, |spent| spent.checked_sub(operations));
    }

    pub fn spend_on_bytes(&self, bytes: usize) -> Result<(), Limit> {
        self.spend((bytes / BYTES_PER_OPERATION) as u64)
    }

    /// Pays for `value[position]`. Nothing says what the value is, so it may be the longest text.
    pub(super) fn spend_on_position(&self) -> Result<(), Limit> {
        self.spend((self.longest_text.load(Relaxed) / SKIPPED_BYTES_PER_OPERATION) as u64)
    }

    pub(super) fn measure(&self, value: &Dynamic) -> Result<Weight, Limit> {
        let operations = usize::try_from(self.limits.operations).unwrap_or(usize::MAX);
        let bytes = operations.saturating_mul(BYTES_PER_OPERATION);
        let weight = Weight::of(value, Bounds { depth: self.limits.depth, bytes })
            .map_err(|limit| self.pass(limit))?;
        self.longest_text.fetch_max(weight.longest_text, Relaxed);
        Ok(weight)
    }

    pub(super) fn check_size(&self, size: Size) -> Result<(), Limit> {
        let allowed = *locked(&self.allowed);
        match size {
            _ if size.elements > allowed.elements => Err(self.pass(Limit::ArraySize)),
            _ if size.entries > allowed.entries => Err(self.pass(Limit::MapSize)),
            _ if size.text > allowed.text => Err(self.pass(Limit::StringSize)),
            _ => Ok(()),
        }
    }

    /// Checks a value that may have grown in place, as far as that takes no time.
    pub(super) fn check_growth(&self, value: &Dynamic) -> Result<(), Limit> {
        let size = Size::shallow(value);
        self.longest_text.fetch_max(size.text, Relaxed);
        self.check_size(size)
    }

    /// Checks a value that was made, copied or gone through, and pays for that.
    pub fn weigh(&self, value: &Dynamic) -> Result<(), Limit> {
        let weight = self.measure(value)?;
        self.check_size(weight.size)?;
        self.spend_on_bytes(weight.bytes)
    }

    /// Pays for a value that comes from outside the run, and so may have any size.
    pub fn admit(&self, value: &Dynamic) -> Result<(), Limit> {
        let weight = Weight::of(value, Bounds { depth: usize::MAX, bytes: usize::MAX })?;
        self.longest_text.fetch_max(weight.longest_text, Relaxed);
        let mut allowed = locked(&self.allowed);
        *allowed = allowed.max(weight.size);
        self.spend_on_bytes(weight.bytes)
    }

    /// Pays for the arguments of the function that starts in `context`.
    pub(super) fn enter(&self, context: &EvalContext) -> Result<(), Limit> {
        if context.call_level() > self.limits.call_depth {
            return Err(self.pass(Limit::CallDepth));
        }
        for (_, _, argument) in context.scope().iter_raw() {
            match argument.is_shared() {
                true => locked(&self.captured).push(argument.clone()),
                false => self.weigh(argument)?,
            }
        }
        Ok(())
    }

    /// Pays for finding a variable. Now and then it checks all of them, since an assignment to a
    /// part makes a value grow unseen.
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
            // Only what closures share can have more parts than were paid for.
            if (parts / BYTES_PER_OPERATION) as u64 > self.limits.operations {
                return Err(self.pass(Limit::Operations));
            }
        }
        let pause = OPERATIONS_BETWEEN_CHECKS.max((parts / CHECKED_PARTS_PER_OPERATION) as u64);
        self.next_check.store(spent.saturating_add(pause), Relaxed);
        Ok(())
    }
}

/// Closures can link their variables in a ring, which would never be freed, or in a chain so long
/// that freeing it from one end would overflow the stack.
impl Drop for Meter {
    fn drop(&mut self) {
        for variable in locked(&self.captured).iter_mut() {
            if let Some(mut value) = variable.write_lock::<Dynamic>() {
                *value = Dynamic::UNIT;
            }
        }
    }
}
