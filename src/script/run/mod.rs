//! Running a script: its top level when it is applied, and each block when its element is built.
//!
//! ```text
//! let name = "app";                        // runs in `apply`
//! model {                                  // runs in `apply`, and adds a rule for `archive`
//!     archive { label = name + $("tag") }  // runs later, with `tag` and a copy of `name`
//! }
//! ```
//!
//! An `Interpreter` walks the statements (`control`), has Rhai evaluate the expressions in them
//! (`evaluate`), writes the results (`writes`), and turns blocks into rules (`deferred`).

mod applying;
mod control;
mod deferred;
mod dynamic;
mod evaluate;
mod failure;
mod history;
mod inputs;
mod interpreter;
mod part;
mod secrets;
mod writes;

pub(super) use applying::apply;
