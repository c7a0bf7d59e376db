//! What the graph remembers about its use of the cache.

use foldhash::HashMap;

use super::link::ElementId;
use crate::model::cache::Store;
use crate::model::cache::image::Obstacle;
use crate::model::cache::key::Digest;

pub struct CacheState {
    pub store: Store,
    /// Cleared by the first write that fails, so that there is only one warning.
    pub is_writable: bool,
    pub elements: HashMap<ElementId, CacheRecord>,
}

/// What is known about an element that started while the cache was in use.
pub struct CacheRecord {
    /// Its keys, or the reason why it has none.
    pub keys: Result<CacheKeys, String>,
    pub status: CacheStatus,
    /// The digest of its value once it has closed, or the reason why it has none.
    pub value: Result<Digest, Obstacle>,
}

pub struct CacheKeys {
    /// The key of its entry: a digest of everything that opening it depends on.
    pub own: Digest,
    /// For each rule, by sequence number: a digest of everything that the rule could read here, and
    /// so capture in a closure that it leaves for a child element.
    pub seen: HashMap<u32, Digest>,
}

pub enum CacheStatus {
    /// Its rules ran.
    Computed,
    /// It came from the cache, with the digest of the validation that it had passed.
    Restored(Option<Digest>),
    /// Its rules ran, and its value cannot be stored.
    Uncacheable(Obstacle),
}
