//! Values that several readers may hold.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use enhance_runtime::erased::{Erased, mismatch};

/// A value that several readers may hold.
pub type Shared = Arc<Erased>;

/// What a provider can provide.
pub trait Provided: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> Provided for T {}

/// Takes `value` as a `T`, which is cloned only if someone else holds it too.
pub(super) fn own<T: Provided>(value: Shared) -> T {
    Arc::unwrap_or_clone(value.downcast().unwrap_or_else(|_| mismatch()))
}

/// No user code runs under these locks, so a panic never leaves their contents half changed.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
