//! Generated docs.

#[cfg(all(feature = "docs", feature = "toml"))]
mod by_key;
#[cfg(feature = "docs")]
mod content;
#[cfg(all(feature = "docs", feature = "toml"))]
mod defaults;
#[cfg(all(feature = "docs", feature = "json"))]
mod differential;
#[cfg(all(feature = "docs", feature = "toml", feature = "json", feature = "yaml"))]
mod examples;
#[cfg(feature = "docs")]
mod fixtures;
#[cfg(feature = "docs")]
mod hostile;
#[cfg(all(feature = "docs", feature = "json"))]
mod json_schema;
#[cfg(feature = "docs")]
mod pages;
#[cfg(all(feature = "docs", feature = "toml"))]
mod portable;
mod problems;
#[cfg(all(feature = "docs", feature = "toml", feature = "json", feature = "yaml"))]
mod starters;
#[cfg(all(feature = "docs", feature = "toml"))]
mod values;
