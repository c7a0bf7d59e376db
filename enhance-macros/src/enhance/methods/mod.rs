//! `#[enhance]` on an `impl` block, which *exposes* its public methods: scripts and files can call
//! them by name, and the handle gets a version of each that coerces its arguments.

mod ast;
mod expand;
mod parameter;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ImplItem, ItemImpl};

use super::options::EnhanceImplOptions;
use crate::common::errors::Errors;
use crate::common::options::OptionList;

pub fn expand(
    options: &EnhanceImplOptions,
    mut block: ItemImpl,
    errors: &mut Errors,
) -> TokenStream {
    let owner = errors.ok_or_report(parse::owner(&block));
    let mut methods = Vec::new();
    for member in &mut block.items {
        let ImplItem::Fn(function) = member else { continue };
        let list = OptionList::from_attributes(&function.attrs, "managed", errors);
        // The compiler knows `#[managed]` only inside a derive, so remove it even after an error.
        function.attrs.retain(|attribute| !attribute.path().is_ident("managed"));
        if let Some(owner) = &owner {
            methods.extend(parse::exposed_method(function, list, owner, errors));
        }
    }
    let Some(owner) = owner else { return quote!(#block) };
    let impls = options.crate_path.with_support_in_scope(expand::expand(&block, &owner, &methods));
    quote!(#block #impls)
}
