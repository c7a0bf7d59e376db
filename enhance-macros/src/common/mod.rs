//! Code that several macros share. It imports nothing from the macros' own modules.

pub mod crate_path;
pub mod element_paths;
pub mod errors;
pub mod generics;
pub mod handle;
pub mod notes;
pub mod options;
pub mod source_text;
pub mod spans;
pub mod syntax;
pub mod tokens;
