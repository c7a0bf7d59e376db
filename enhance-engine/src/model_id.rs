//! Telling models apart. A path such as `tasks.pack` names an element only within one model.

use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

/// Identifies one model among those of this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModelId(NonZeroU32);

impl ModelId {
    /// The id for a new model.
    pub fn next() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        Self(NonZeroU32::MIN.saturating_add(NEXT.fetch_add(1, Ordering::Relaxed)))
    }

    /// The form in which an origin carries it.
    pub(crate) fn number(self) -> u32 {
        self.0.get()
    }
}
