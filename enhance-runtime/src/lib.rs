//! The runtime of `enhance`: values, conversion, schemas, node state, providers and extensions.
//!
//! Depend on `enhance-dsl`, which re-exports what is meant for users. Everything else here serves
//! that crate and its macros, and changes without notice.

pub mod accepts;
pub mod argument;
pub mod closed;
pub mod convert;
pub mod cursor;
pub mod data;
pub mod erased;
pub mod extension;
pub mod field;
pub mod handle;
pub mod lazy;
pub mod managed;
pub mod names;
pub mod node;
pub mod origin;
pub mod path;
pub mod problem;
pub mod read;
pub mod reference;
pub mod route;
pub mod schema;
pub mod scope;
pub mod session;
pub mod state;
pub mod support;
pub mod value;
pub mod write;

#[cfg(feature = "big-numbers")]
pub use bigdecimal;
pub use problem::{Error, Result};
pub use value::Value;
