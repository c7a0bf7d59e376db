//! Generates the code for the rules of a `model!`. The [parent module](super) shows an example.
//!
//! [`blocks`] expands blocks and the Rust inside them. It passes each statement that configures the
//! subject to [`typed`] if the compiler can check it, and to [`by_name`] otherwise.

mod blocks;
mod by_name;
mod handle_calls;
mod snippets;
mod state;
mod typed;

use proc_macro2::TokenStream;
use quote::quote;

use self::snippets::{dsl_variable, run_variable};
use self::state::Expander;
use super::plan::Rule;
use crate::common::errors::Errors;

/// An expression for the library's `Block`.
pub fn block(rules: Vec<Rule>, errors: &mut Errors) -> TokenStream {
    let mut expander = Expander::new(errors);
    let rules: Vec<_> = rules.into_iter().map(|rule| expander.rule(rule)).collect();
    let arms = expander.frame.arms;
    let dsl = dsl_variable();
    let run = run_variable();
    quote! {
        __m::block(
            move |#dsl, #run| match #run.body { #arms _ => __m::DONE },
            |#run| __m::list([#(#rules),*]),
        )
    }
}
