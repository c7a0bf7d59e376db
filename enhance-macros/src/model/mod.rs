//! `model!`, whose blocks become rules.
//!
//! A block is not valid Rust, so it is read as tokens. The parser understands just enough Rust to
//! find statements, the variables that patterns bind, and `$( )`. It copies everything else.
//!
//! There are three stages: [`parse`] builds the tree in [`ast`], [`plan`] splits the top level into
//! rules, and [`expand`](mod@expand) generates the code.
//!
//! # Terms
//!
//! - The *subject* is the value that a block configures.
//! - An *input* is a `$( )`: another element, which is finished before the block runs.
//! - A *typed* block names its subject's type. Its statements become method calls on a handle,
//!   which the compiler checks. Other blocks set properties *by name*, which is checked when they
//!   run.
//! - A *deferred* block is a rule of its own, and runs when the model needs its subject. Top-level
//!   blocks are deferred, and so are the blocks for a container's elements.
//!
//! # An expansion
//!
//! ```text
//! model! {
//!     deploy(Stage) { retries = $("test", Stage).retries + 1; }
//!     test { retries = 2; }
//! }
//! ```
//!
//! Deferred blocks and inputs are numbered in one sequence. Here `deploy` is 1, its input is 2 and
//! `test` is 3. The result is, in outline:
//!
//! ```text
//! {
//!     use ::enhance::__private::macro_support as __m;
//!     __m::block(
//!         // The bodies. The model calls this closure with the number of the block to run.
//!         move |__dsl, __run| match __run.body {
//!             1..=2 => match __run.body {
//!                 1 => {
//!                     let __dsl = &mut <Stage as __m::Configurable>::handle(__dsl.cursor());
//!                     __dsl.set_retries(
//!                         <&Stage as __m::InputForm>::read(__run.input(2)).retries + 1,
//!                     );
//!                     __m::DONE
//!                 }
//!                 // The arms of any blocks that `deploy` defers go here.
//!                 _ => __m::DONE,
//!             },
//!             3..=3 => match __run.body {
//!                 3 => {
//!                     __m::at(__dsl, [__m::key("retries")]).set(__m::here(), 2);
//!                     __m::DONE
//!                 }
//!                 _ => __m::DONE,
//!             },
//!             _ => __m::DONE,
//!         },
//!         // The rules, each with its inputs. This runs once for each model that gets the block.
//!         |__run| __m::list([
//!             __run
//!                 .plan(1, __m::here(), [
//!                     (2, <&Stage as __m::InputForm>::binding(__m::Site::new(&["test"], ..))),
//!                 ])
//!                 .create::<Stage>("deploy"),
//!             __run.plan(3, __m::here(), []).configure_untyped("test"),
//!         ]),
//!     )
//! }
//! ```
//!
//! All bodies are arms of one closure, so a captured variable moves only once, however many blocks
//! use it. The inputs are listed outside the bodies, so the model knows them before a body runs.

mod ast;
mod expand;
pub mod options;
mod parse;
mod plan;

use proc_macro2::TokenStream;
use quote::quote;

use crate::common::errors::Errors;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (options, code) = parse::invocation(input, &mut errors);
    let rules = plan::rules(code, &mut errors);
    let block = expand::block(rules, &mut errors);
    let crate_path = options.crate_path;
    quote!({
        use #crate_path::__private::macro_support as __m;
        use __m::{FindsField as _, Keeps as _, Lends as _, Owns as _};
        #errors
        #block
    })
}
