//! The runtime of `enhance`: values, errors, schemas, node state and converters.
//!
//! Depend on `enhance-dsl`, which re-exports what is meant for users. Everything else here serves
//! that crate and its macros, and changes without notice.

pub mod argument;
pub mod conversion;
pub mod convert;
pub mod data;
pub mod erased;
pub mod field;
pub mod keys;
pub mod names;
pub mod origin;
pub mod path;
pub mod problem;
pub mod route;
pub mod schema;
pub mod scope;
pub mod secrecy;
pub mod source;
pub mod state;
pub mod value;
pub mod wording;

#[cfg(feature = "big-numbers")]
pub use bigdecimal;
