//! The types that a property can have.

mod dynamic;
mod lists;
mod maps;
mod optional;
pub mod role;
mod traits;

pub(crate) use lists::list_schema;
pub(crate) use optional::option_schema;
pub use traits::{Blank, Field, Managed, Role, SetMethodKind};
