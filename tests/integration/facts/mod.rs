//! What a field declares about itself, and the metadata that reads it back.

#[cfg(feature = "toml")]
mod constraints;
#[cfg(all(feature = "docs", feature = "json", feature = "toml"))]
mod documented;
#[cfg(feature = "toml")]
mod env;
#[cfg(feature = "toml")]
mod renamed;
mod typescript;
