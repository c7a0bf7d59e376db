//! Fields of a foreign type: those marked `with`, `from_str` or `serde`.

mod lifted;
mod readers;
#[cfg(feature = "serde")]
mod serde;

pub use lifted::{Around, Bare, LazyForeign, Lift, LiftBlank};
pub use readers::{BySerde, ByText, Exactly, Reads, Textual};
