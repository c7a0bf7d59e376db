//! Settings for tools with plugins. Annotate a struct once, and it can be configured from Rust,
//! from files, from the environment, from the command line and from scripts.
//!
//! ```
//! use enhance::prelude::*;
//! use std::path::PathBuf;
//!
//! /// Packs files into an archive.
//! #[derive(Managed)]
//! #[enhance(coerce)]
//! struct Archive {
//!     #[managed(default = "build/dist")]
//!     output_dir: PathBuf,
//!     #[managed(default = 3)]
//!     retries: u32,
//! }
//!
//! let mut archive = Node::<Archive>::new(Scope::project("/srv/app"));
//! archive.configure(|a| {
//!     a.output_dir("out");
//! })?;
//! archive.load(Source::args(["retries=5"]))?;
//! let archive = archive.finish()?;
//! assert_eq!(archive.retries, 5);
//! assert!(archive.output_dir.ends_with("srv/app/out"));
//! # Ok::<(), enhance::Error>(())
//! ```
//!
//! | To | Start with |
//! |---|---|
//! | Describe a type | [`Managed`](derive@Managed) and [`enhance`](macro@enhance) |
//! | Configure one value | [`Node`], [`Handle`] and [`Source`] |
//! | Let one setting follow another | [`Property`] and [`Provider`] |
//! | Add to a type that you do not own | [`Extensions`] and [`ExtraProperties`] |
//! | Let plugins work together | [`Model`], [`rules`](macro@rules), [`model!`] and [`ModelMap`] |
//! | Show what went wrong | [`Error`], [`Problem`] and [`render`](fn@render) |
//!
//! The README lists the cargo features, of which only `toml` is on by default and `full` has all.
//! The manual is in the package's `docs` directory.
//!
//! [`Converter`], [`Placeholder`] and [`Plugin`] are the traits to implement by hand. The others
//! are for bounds. What these pages do not show, `__private` and hidden trait items included, is
//! there for the macros and changes without notice.

// Lets the built-in `Layout` use the macros, whose output names this crate.
extern crate self as enhance;

pub mod bounds;
#[cfg(feature = "cli")]
pub mod cli;
pub mod config;
#[cfg(feature = "docs")]
pub mod docs;
#[cfg(any(feature = "cli", feature = "docs"))]
mod flag_names;
mod format;
mod listing;
mod macro_support;
#[cfg(all(doctest, feature = "full"))]
mod manual;
mod model;
mod node;
mod render;
pub mod schema;
#[cfg(feature = "script")]
pub mod script;
pub mod testing;
mod variables;

pub use config::Source;
pub use enhance_engine::handle::Closed;
pub use enhance_engine::handle::Handle;
pub use enhance_engine::handle::ModelRef;
pub use enhance_engine::handle::{Configurable, Dsl, Element, Extensible};
pub use enhance_engine::handle::{Extensions, ExtraProperties};
pub use enhance_engine::lazy::{Property, Provider};
pub use enhance_engine::read::{Includes, Readable, Selects};
pub use enhance_macros::{Managed, enhance, model, rules};
pub use enhance_runtime::argument::{Argument, ArgumentList, Convention, Empty, Reset};
#[cfg(feature = "big-numbers")]
pub use enhance_runtime::bigdecimal;
pub use enhance_runtime::convert::{Converter, Placeholder};
pub use enhance_runtime::field::Managed;
pub use enhance_runtime::field::{Blank, Field};
pub use enhance_runtime::origin::Origin;
pub use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
pub use enhance_runtime::schema::{Enhancements, PropertySchema, Schema};
pub use enhance_runtime::scope::Scope;
pub use enhance_runtime::value::{Map, Number, Value};
pub use model::{
    Apply, Block, CallbackResult, ContainerHandle, Explanation, Layout, LayoutDsl, LoadRules,
    Model, ModelMap, ModelMapDsl, ModelSet, ModelSetDsl, Plugin, Profile, Report, ReportEntry,
    RuleInputs, RuleTiming, Rules, Write, WriteEffect,
};
pub use node::NodeReport;
pub use node::{Load, Node};
pub use render::{render, render_warnings};
#[cfg(feature = "script")]
pub use script::Script;

/// The macros, the traits and the everyday nouns. [`Error`], [`Result`] and [`Value`] stay out,
/// since most crates have their own.
pub mod prelude {
    pub use enhance_macros::{enhance, model, rules};

    #[cfg(feature = "script")]
    pub use crate::Script;
    pub use crate::{
        Closed, ContainerHandle, Convention, Converter, Dsl, Empty, Handle, Layout, Managed, Model,
        ModelMap, ModelRef, ModelSet, Node, Origin, Plugin, Problem, ProblemKind, Property,
        Provider, Reset, Scope, Source,
    };
}

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use enhance_engine::*;
    pub use enhance_runtime::*;

    // Both crates have a module of this name.
    pub use enhance_engine::secrecy;

    /// What the output of `#[rules]` and `model!` names.
    pub mod macro_support {
        pub use crate::macro_support::*;
    }

    /// Rules as the model receives them.
    pub mod model {
        pub use crate::model::request::*;
        pub use crate::model::rule::*;
    }
}
