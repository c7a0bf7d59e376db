//! What is known of a managed type without a value of it: enough for another crate to write its own
//! docs, forms or type definitions.
//!
//! Start from [`Managed::schema`](crate::Managed::schema), and match on [`Schema::kind`].
//!
//! ```
//! use enhance::prelude::*;
//! use enhance::schema::Kind;
//!
//! #[derive(Managed)]
//! struct Upload {
//!     #[managed(length = 1..)]
//!     mirrors: Vec<String>,
//! }
//!
//! let mirrors = Upload::schema().property("mirrors").unwrap();
//! assert!(mirrors.length().is_some());
//! let Kind::List { element, .. } = mirrors.schema().kind() else { panic!("not a list") };
//! assert!(matches!(element.kind(), Kind::String));
//! ```
//!
//! A type can contain itself, so a walk must remember the structs, enums and wrappers that it has
//! seen, by [`Schema::id`]. Schemas also describe `internal` properties, which users cannot set.

pub use enhance_runtime::schema::{
    Kind, MethodSchema, ParameterSchema, PropertySchema, Schema, TagStyle, VariantSchema,
};
