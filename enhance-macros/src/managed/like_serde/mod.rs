//! `#[managed(like_serde)]`: fills in our options from a type's `#[serde]` attributes.
//!
//! An option of ours is never overridden. What has no option of its own is kept in [`SerdeType`]
//! and [`SerdeField`], for the expansion.

mod attributes;
mod fields;
mod types;

pub use fields::{SerdeDefault, SerdeField, read_field};
pub use types::{SerdeType, read_type, read_variant};
