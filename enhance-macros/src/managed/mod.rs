//! `#[derive(Managed)]`.

pub mod ast;
pub mod bounds;
mod case;
mod check;
mod expand;
pub mod keys;
pub mod parse;

use proc_macro2::TokenStream;
use quote::quote;

use crate::common::Errors;
use ast::Input;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let expansion = errors.keep(syn::parse2(input)).map(|item| {
        let input = Input::parse(&item, &mut errors);
        check::names(&input, &mut errors);
        expand::expand(&input)
    });
    quote!(#errors #expansion)
}
