//! A host that re-exports `enhance` to its plugins. The crate in `plugin/` is one of them.

pub use enhance as settings;
