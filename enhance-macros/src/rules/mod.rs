//! `#[rules]`, which makes a plugin of an impl block.

mod ast;
mod attributes;
mod bodies;
mod expand;
mod parse;
pub mod paths;
#[cfg(test)]
mod robustness;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ImplItem, Item};

pub use expand::origin;

use crate::common::options::{Form, Key, Options, Place};
use crate::common::{CRATE, CratePath, Errors};

const ID: Key = Key::new("id", Form::Text, "id = \"archive\"");
const CACHEABLE: Key = Key::flag("cacheable");
const ARGUMENTS: Place = Place { noun: "`#[rules]`", keys: &[ID, CACHEABLE, CRATE], others: &[] };

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let options = Options::parse(arguments, &ARGUMENTS, &mut errors);
    let mut bodies = bodies::Bodies::default();
    let mut block = match syn::parse2(bodies.take(item.clone())) {
        Ok(Item::Impl(block)) => block,
        Ok(_) => {
            let message =
                "`#[rules]` belongs on an impl block, such as `impl ArchivePlugin { .. }`";
            errors.push(syn::Error::new(proc_macro2::Span::call_site(), message));
            return quote!(#item #errors);
        }
        // The compiler has a better message for bad syntax.
        Err(_) => return item,
    };
    if let Some(id) = options.text(ID).filter(|id| id.value().trim().is_empty()) {
        errors.at(id, "a plugin's id cannot be blank; give it a name, or remove `id`");
    }
    let mut functions = Vec::new();
    for member in &mut block.items {
        if let ImplItem::Fn(function) = member {
            functions.extend(parse::function(function, &mut errors));
        }
    }
    let item = bodies.restore(&block);
    if let Some((implemented, _)) = &block.trait_ {
        errors.at(implemented, "rules go in the type's own impl block, not in that of a trait");
        return quote!(#item #errors);
    }
    let plugin = ast::Plugin {
        block: &block,
        library: CratePath::of(&options),
        id: options.text(ID),
        is_cacheable: options.has(CACHEABLE),
        functions,
    };
    let impls = expand::plugin(&plugin);
    quote!(#item #impls #errors)
}
