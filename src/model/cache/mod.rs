//! Restoring elements whose rules are pure, instead of running those rules again.

pub(super) mod codec;
pub(super) mod entry;
pub(super) mod image;
pub(super) mod key;
pub(super) mod program;
mod store;

pub(super) use store::Store;

/// The size in bytes past which a cache is pruned, unless the host names another.
pub(super) const DEFAULT_LIMIT: u64 = 256 << 20;
