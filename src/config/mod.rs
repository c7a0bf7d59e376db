//! Settings in and out: files, text, values, the environment and arguments.
//!
//! A [`Source`] says where settings come from, a [`Format`] reads and writes them as text, and
//! [`Limits`] bound what a source may cost.

mod arguments;
mod declared_variables;
pub(crate) mod decode;
mod documents;
mod dotenv;
#[cfg(feature = "edit")]
mod edit;
mod environment;
mod expansion;
pub(crate) mod given;
pub(crate) mod home;
mod interpolate;
pub(crate) mod keys;
mod layer;
mod limits;
pub(crate) mod links;
mod model;
mod node;
#[cfg(feature = "cli")]
mod peek;
mod read;
mod read_source;
pub(crate) mod screen;
pub(crate) mod search;
mod source;
#[cfg(feature = "docs")]
mod syntax;
pub(crate) mod tables;
mod template;
pub(crate) mod write;

pub use crate::format::Format;
#[cfg(feature = "edit")]
pub use edit::{Editor, FileEdit};
pub use limits::Limits;
pub use source::Source;
#[cfg(feature = "cli")]
pub(crate) use {
    edit::includes,
    model::WithoutPaths,
    peek::{extended_files, peek},
};
