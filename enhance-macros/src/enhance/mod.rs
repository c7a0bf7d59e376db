//! `#[enhance]`, on a type, an `impl` block or a trait.

mod methods;
mod setters;
mod traits;
mod types;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Item;

use crate::common::options::{Options, Place};
use crate::common::{CRATE, CratePath, Errors};
pub use types::expand_derive;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut library = |noun| {
        let place = Place { noun, keys: &[CRATE], others: &[("the struct", types::ON_TYPE.keys)] };
        CratePath::of(&Options::parse(arguments.clone(), &place, &mut errors))
    };
    let expansion = match syn::parse2(item.clone()) {
        Ok(Item::Struct(it)) => types::hand_over(arguments, &it.attrs, &item),
        Ok(Item::Enum(it)) => types::hand_over(arguments, &it.attrs, &item),
        Ok(Item::Impl(block)) => methods::expand(&library("an `impl` block"), block, &mut errors),
        Ok(Item::Trait(it)) => traits::expand(&library("a trait"), it, &mut errors),
        Ok(_) => {
            let message = "`#[enhance]` goes on a struct, an enum, an `impl` block or a trait";
            errors.push(syn::Error::new(Span::call_site(), message));
            item
        }
        Err(error) => {
            errors.push(error);
            item
        }
    };
    quote!(#errors #expansion)
}
