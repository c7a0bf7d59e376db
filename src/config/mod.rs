//! Settings in and out: files, text, values, the environment and arguments.
//!
//! A [`Source`] says where settings come from, a [`Format`] reads and writes them as text, and
//! [`Limits`] bound what a source may cost.

mod arguments;
pub(crate) mod decode;
mod documents;
mod environment;
mod format;
mod interpolate;
mod layer;
mod limits;
mod model;
mod node;
mod read;
mod source;
mod template;
pub(crate) mod write;

pub use format::Format;
pub use limits::Limits;
pub use source::Source;
