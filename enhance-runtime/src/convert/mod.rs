//! Conversion of one value to one scalar type. Built-in types and users' types go the same way.

mod custom;
pub mod file;
mod notation;
mod scalars;
mod scope_file;
mod variant;

pub use custom::{Converter, Custom, FromText, Placeholder, converter_shape};
pub use notation::{Notation, scalar_shape};
pub use variant::find_variant;
