//! Containers of elements, which are built only when something needs them.

mod handle;
mod map;
mod set;
mod store;

pub use handle::ContainerHandle;
pub use map::{ModelMap, ModelMapDsl};
pub use set::{ModelSet, ModelSetDsl};
