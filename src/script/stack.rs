//! Measuring stack use, for both the parser and the interpreter.

use super::limits::{Limit, Limits};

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
