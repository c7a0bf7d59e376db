//! The typed side of the engine: handles for writing, and closed values for reading.

mod closed;
mod extensions;
mod reference;
mod traits;

pub use closed::Closed;
pub use reference::ModelRef;
pub use traits::{
    Configurable, Dsl, Element, Extensible, Extensions, ExtraProperties, Handle, schema_of, visitor,
};
