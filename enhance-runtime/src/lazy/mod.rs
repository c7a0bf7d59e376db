//! Values that are worked out when they are read.
//!
//! [`Provider`] and [`Property`] are typed views of one untyped graph. Nothing walks that graph by
//! unbounded recursion, so the length of a chain is limited by memory alone.

mod additions;
mod cell;
mod claim;
mod collections;
mod debug;
mod gather;
mod graph;
mod input;
mod machine;
mod messages;
mod producers;
mod property;
mod provider;
mod reads;
mod supplier;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) use additions::map_keys;
pub use cell::{Attachment, LazyCell, Settle, Snapshot};
pub use property::Property;
pub use provider::Provider;
pub use supplier::{Secrecy, Supplier};

use crate::erased::{Erased, mismatch};

/// A value that several readers may hold.
pub type Shared = Arc<Erased>;

/// What a provider can provide.
pub trait Provided: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> Provided for T {}

/// Takes `value` as a `T`, which is cloned only if someone else holds it too.
fn own<T: Provided>(value: Shared) -> T {
    Arc::unwrap_or_clone(value.downcast().unwrap_or_else(|_| mismatch()))
}

/// No user code runs under these locks, so a panic never leaves their contents half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
