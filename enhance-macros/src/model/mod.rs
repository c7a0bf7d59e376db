//! `model!`, whose blocks become rules.
//!
//! A block is not Rust, so it is read as tokens: only as much of Rust is understood as it takes
//! to find statements, the names that patterns bind, and `$( )`. The rest is left to the compiler.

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
    let (library, code) = parse::invocation(input, &mut errors);
    let rules = plan::rules(code, &mut errors);
    let block = expand::block(rules, &mut errors);
    quote!({
        use #library::__private::macro_support as __m;
        use __m::{Keeps as _, Lends as _, Owns as _};
        #errors
        #block
    })
}
