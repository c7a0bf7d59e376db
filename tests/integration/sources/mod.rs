//! Files, text, values, the environment and arguments, in and out.

#[cfg(feature = "toml")]
mod environment;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod excerpts;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod export;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod extends;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod files;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod generated;
#[cfg(feature = "toml")]
mod interpolation;
#[cfg(feature = "json")]
mod json;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod limits;
#[cfg(feature = "toml")]
mod long_names;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod merging;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod reloading;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod removing;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod rendering;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod shell_input;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod targets;
#[cfg(feature = "toml")]
mod toml_grammar;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod variants;
#[cfg(feature = "yaml")]
mod yaml;

mod arguments;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod as_written;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod causes;
mod fixtures;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod model_export;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod models;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod project;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod proportion;
#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
mod tool;
