//! Settings with several shapes: `untagged`, `shorthand`, `one_or_many` and `replace`.
#![cfg(all(feature = "toml", feature = "json", feature = "yaml"))]

mod fixtures;
mod inputs;
mod merging;
mod outputs;
mod overlap;
mod selection;
