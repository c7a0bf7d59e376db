//! [`Value`], the form in which settings travel when their Rust type is not known.

mod from;
mod map;
mod number;
#[cfg(feature = "serde")]
mod serde;
mod tree;

pub use number::{Number, NumberRepr, Spelled};
pub use tree::{Map, Value};
