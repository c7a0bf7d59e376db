//! What is known of a value beyond the value itself: where each part was written, with what
//! precedence, and which extensions it has. It is a tree beside the value, so that the user's
//! struct stays plain.

mod extension;
mod rank;
mod table;
mod tree;

pub use extension::DYNAMIC_EXTENSION;
pub use rank::Rank;
pub use table::NameTable;
pub use tree::{Actor, Extension, ExtensionKind, State, UNTOUCHED};
