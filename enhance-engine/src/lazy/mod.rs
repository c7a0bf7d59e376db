//! Values that are computed when they are read.
//!
//! [`Provider`] and [`Property`] are typed views of one untyped graph, which `graph.rs` defines and
//! `machine.rs` evaluates. Nothing walks that graph by unbounded recursion, so the length of a
//! chain is limited by memory alone.

mod additions;
mod cell;
mod claim;
mod collections;
mod debug;
mod drop;
mod edits;
mod evaluator;
mod exposure;
mod gather;
mod graph;
mod input;
mod loan;
mod machine;
mod messages;
mod producers;
mod property;
mod provider;
mod reads;
mod shared;
mod supplier;
mod typed;

pub(crate) use additions::map_keys;
pub(crate) use cell::CellSnapshot;
pub use cell::LazyCell;
pub(crate) use exposure::Exposure;
pub(crate) use graph::{Attachment, EditInput, EditedValue, PathResolver};
pub use input::Linkable;
pub(crate) use loan::{EditNotes, Loan};
pub(crate) use property::{Writable, property_shape};
pub(crate) use reads::secrecy_so_far;
pub use shared::{Provided, Shared};
pub use supplier::Supplier;
pub use typed::{Property, Provider};
