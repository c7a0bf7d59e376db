//! Static descriptions of managed types. The macros write these tables, and all behaviour reads
//! them.

mod describe;
mod members;
mod metadata;
mod notes;
mod ops;
mod property;
mod queries;
mod tables;

pub use members::{Declared, Members, any_shown_name, shows_name};
pub use metadata::{Kind, MethodSchema, ParameterSchema, TagStyle, VariantSchema};
pub use notes::{Enhancements, Notes};
pub use ops::*;
pub use property::variant_named;
pub use queries::boxed_default;
pub use tables::*;
