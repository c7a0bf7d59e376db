//! Where the cache meets the graph: `digests` computes what an element depends on, and `entries`
//! restores and stores elements under that key.

mod digests;
mod entries;
mod environment;

pub use entries::{cache_outcomes, is_validated, restore_from_cache, store_in_cache, use_cache};
pub use environment::exclude_if_set_by_environment;
