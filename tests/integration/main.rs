//! The integration tests: one binary, with a module for each capability.

mod app;
mod blocks;
mod caching;
mod cli;
mod conversion;
mod crossing;
mod derived;
#[cfg(all(feature = "edit", feature = "json", feature = "yaml"))]
mod editing;
mod extensions;
mod facts;
mod findings;
mod foreign;
mod lazy;
mod like_serde;
mod macros;
mod model;
mod nodes;
mod promises;
mod reference;
mod rules;
mod scripts;
mod shapes;
mod sources;
