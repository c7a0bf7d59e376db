//! Settings in and out: files, text, values, the environment and arguments.
//!
//! A [`Source`] says where settings come from, a [`Format`] reads and writes them as text, and
//! [`Limits`] bound what a source may cost.

mod arguments;
pub(crate) mod decode;
mod documents;
mod environment;
mod format;
pub(crate) mod home;
mod interpolate;
mod layer;
mod limits;
mod model;
mod node;
mod read;
pub(crate) mod screen;
mod source;
mod template;
pub(crate) mod write;

#[cfg(all(feature = "cli", feature = "script"))]
pub(crate) use documents::NAME_A_FORMAT;
pub use format::Format;
pub use limits::Limits;
pub use source::Source;
