//! Build scripts: blocks that a tool's user edits, with [Rhai](https://rhai.rs) for expressions.
//!
//! [`Script`] compiles one with the default limits. A [`Compiler`] sets other [`Limits`] and hands
//! scripts functions of the host's.

mod compilation;
mod compiled;
mod compiler;
mod host;
mod limits;
mod plugin;
mod program;
mod run;
mod sandbox;
mod stack;
mod syntax;

pub use compiled::Script;
pub use compiler::Compiler;
pub use host::{Function, Parameter, Returned};
pub use limits::Limits;
