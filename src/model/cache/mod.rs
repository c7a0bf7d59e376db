//! Restoring elements whose rules are pure, instead of running those rules again.

pub(super) mod codec;
pub(super) mod entry;
pub(super) mod image;
pub(super) mod key;
mod store;

use std::path::Path;

pub(super) use store::Store;

use super::Model;

/// The size in bytes past which a cache is pruned, unless the host names another.
const DEFAULT_LIMIT: u64 = 256 << 20;

impl Model {
    /// Keeps closed elements in the folder `dir`, and restores one from there when all its rules
    /// are cacheable and nothing that they depend on has changed. [`profile`](Self::profile) says
    /// what was restored, and why anything else was not.
    ///
    /// A cache that is damaged or cannot be written costs time and a warning, and nothing else.
    /// Past 256 MiB, the entries that were used longest ago are removed.
    pub fn cache(&mut self, dir: impl AsRef<Path>) -> &mut Self {
        self.cache_with_limit(dir, DEFAULT_LIMIT)
    }

    /// [`cache`](Self::cache), pruned to `limit` bytes.
    pub fn cache_with_limit(&mut self, dir: impl AsRef<Path>, limit: u64) -> &mut Self {
        self.registry().use_cache(Store::new(dir.as_ref(), limit));
        self
    }
}
