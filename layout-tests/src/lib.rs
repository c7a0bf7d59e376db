//! Reads the source of a crate, without compiling it, and reports how it is organised.
//!
//! [`read_crate`] parses the files into a [`Crate`]. Each check takes that and returns one message
//! for each violation. `tests/layout/library.rs` applies the checks to the library.
//!
//! # What counts as an import
//!
//! A file imports another file if it names an item that the other file *defines*: in a private
//! `use`, in a path in its code, or in the tokens of a macro. Re-exports are followed to the
//! definition, so in this example `b.rs` imports `a.rs`, and `lib.rs` takes no part:
//!
//! ```text
//! lib.rs   mod a; mod b; pub use a::Thing;
//! a.rs     pub struct Thing;
//! b.rs     use crate::Thing;
//! ```
//!
//! Comments, `#[cfg(test)]` items and the bodies of `quote!` are skipped. Code under any other
//! `cfg` counts.
//!
//! # Limits
//!
//! Types are not inferred, so a method call is not an import of the file that holds the method.
//! [`scattered_types`] limits how much that can hide. Macros are not expanded, so an `impl` block
//! or a type whose name a macro supplies is not counted.

mod circles;
mod graph;
mod macro_tokens;
mod modules;
mod read;
mod resolve;
mod scan;
mod types;

pub use circles::import_circles;
pub use modules::Crate;
pub use read::{Files, read_crate, read_files};
pub use types::{duplicate_type_names, scattered_types};
