//! Settings for tools with plugins.

// Lets the built-in `Layout` use the macros, whose output names this crate.
extern crate self as enhance;

#[cfg(feature = "cli")]
pub mod cli;
pub mod config;
#[cfg(feature = "docs")]
pub mod docs;
mod macro_support;
mod model;
mod render;

pub use config::Source;
pub use enhance_macros::{Managed, enhance, model, rules};
pub use enhance_runtime::argument::{Argument, ArgumentList, Convention, Empty, Reset};
#[cfg(feature = "big-numbers")]
pub use enhance_runtime::bigdecimal;
pub use enhance_runtime::closed::Closed;
pub use enhance_runtime::convert::{Converter, Placeholder};
pub use enhance_runtime::extension::{Extensions, ExtraProperties};
pub use enhance_runtime::field::{Blank, Field};
pub use enhance_runtime::handle::Handle;
pub use enhance_runtime::lazy::{Property, Provider};
pub use enhance_runtime::managed::{
    Configurable, Dsl, Element, Extensible, Includes, Managed, Readable,
};
pub use enhance_runtime::node::{Load, Node};
pub use enhance_runtime::origin::Origin;
pub use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
pub use enhance_runtime::reference::ModelRef;
pub use enhance_runtime::schema::{Enhancements, PropertySchema, Schema};
pub use enhance_runtime::scope::Scope;
pub use enhance_runtime::value::{Map, Number, Value};
pub use model::{
    Apply, Block, CallbackResult, ContainerHandle, Explanation, Layout, LayoutDsl, LoadRules,
    Model, ModelMap, ModelMapDsl, ModelSet, ModelSetDsl, Plugin, Profile, Report, RuleTiming,
    Rules, Write, WriteEffect,
};
pub use render::{render, render_warnings};

/// The macros, the traits and the everyday nouns. [`Error`], [`Result`] and [`Value`] stay out,
/// since most crates have their own.
pub mod prelude {
    pub use enhance_macros::{model, rules};

    pub use crate::{
        Closed, ContainerHandle, Convention, Converter, Dsl, Empty, Handle, Layout, Managed, Model,
        ModelMap, ModelRef, ModelSet, Node, Origin, Plugin, Problem, ProblemKind, Property,
        Provider, Reset, Scope, Source, enhance,
    };
}

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use enhance_macros::Enhanced;
    pub use enhance_runtime::*;

    /// What the output of `#[rules]` and `model!` names.
    pub mod macro_support {
        pub use crate::macro_support::*;
    }

    /// Rules as the model receives them.
    pub mod model {
        pub use crate::model::container::request::*;
        pub use crate::model::rule::*;
    }
}
