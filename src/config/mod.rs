//! Settings in and out: files, text, values, the environment and arguments.
//!
//! A [`Source`] says where settings come from, a [`Format`] reads and writes them as text, and
//! [`Limits`] bound what a source may cost.

mod arguments;
mod declared_variables;
pub(crate) mod decode;
mod documents;
mod dotenv;
mod environment;
mod expansion;

pub(crate) mod home;
mod interpolate;
mod keys;
mod layer;
mod limits;
pub(crate) mod links;
mod model;
mod node;
mod read;
mod read_source;
pub(crate) mod screen;
pub(crate) mod search;
mod source;
mod tables;
mod template;
pub(crate) mod write;

pub use crate::format::Format;
pub use limits::Limits;
pub use source::Source;
