//! Measuring stack use, for both the parser and the interpreter.

use super::limits::{Limit, Limits};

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
        if self.0.abs_diff(Self::here().0) > limits.stack { Err(Limit::Stack) } else { Ok(()) }
    }
}
