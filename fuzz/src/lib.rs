//! What each fuzz target checks. A check takes any bytes, and panics where a promise is broken.

pub mod cache;
pub mod files;
pub mod interpolation;
pub mod json;
pub mod paths;
#[cfg(feature = "script")]
pub mod script;
pub mod toml;
pub mod yaml;

mod findings;
mod oracles;
mod subject;

pub use findings::run;
