//! Providing stack and measuring its use, for both the parser and the interpreter.

use super::limits::{Limit, Limits};

/// Stack beyond the limit, for the frames between two checks and for writing a value.
const RESERVE: usize = 512 << 10;
/// The most stack that is allocated for a script, however high its limit is.
const MOST_ALLOCATED: usize = 256 << 20;

/// Runs `work` with as much stack as `limits` allow it to use. If the thread has less left, `work`
/// runs on a temporary stack.
pub fn with_stack<T>(limits: &Limits, work: impl FnOnce() -> T) -> T {
    let needed = limits.stack.min(MOST_ALLOCATED) + RESERVE;
    stacker::maybe_grow(needed, needed + RESERVE, work)
}

/// A position on the thread's stack, from which later use is measured.
#[derive(Clone, Copy)]
pub struct StackMark(usize);

impl StackMark {
    pub fn here() -> Self {
        let local = 0_u8;
        Self(std::ptr::from_ref(std::hint::black_box(&local)).addr())
    }

    /// Fails if too much stack was used since the mark. The depth limits alone cannot prevent an
    /// overflow: they multiply, and the size of a frame depends on the build profile.
    pub fn check(self, limits: &Limits) -> Result<(), Limit> {
        let is_past_limit = self.0.abs_diff(Self::here().0) > limits.stack;
        let is_running_out = limits.stack > MOST_ALLOCATED
            && stacker::remaining_stack().is_some_and(|remaining| remaining < RESERVE);
        if is_past_limit || is_running_out { Err(Limit::Stack) } else { Ok(()) }
    }
}
