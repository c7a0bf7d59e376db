//! The types that a property can have.

mod dynamic;
mod lists;
mod maps;
mod optional;
pub mod role;
mod traits;

pub use lists::list_schema;
pub use maps::map_schema;
pub use optional::{box_schema, option_schema};
pub use traits::{Blank, Field, Managed, Role, SetMethodKind};
