//! Removes our attributes from a function or a parameter.
//!
//! An attribute macro runs before the compiler resolves `cfg_attr` inside the item, and cannot
//! evaluate the condition. So we take our attribute out, and put its condition on the code that we
//! generate for it. From `#[cfg_attr(unix, mutate, inline)]` we take `mutate` with `#[cfg(unix)]`,
//! and leave `#[cfg_attr(unix, inline)]`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token, parse_quote};

pub struct TakenAttribute {
    pub meta: Meta,
    /// One `#[cfg]` for each `cfg_attr` that it was in.
    pub cfgs: TokenStream,
}

impl TakenAttribute {
    pub fn is_unconditional(&self) -> bool {
        self.cfgs.is_empty()
    }
}

/// Removes and returns the attributes that have one of `names`.
pub fn take_attributes(attributes: &mut Vec<Attribute>, names: &[&str]) -> Vec<TakenAttribute> {
    let mut taken = Vec::new();
    for attribute in std::mem::take(attributes) {
        if let Some(meta) = take_from(attribute.meta, &TokenStream::new(), names, &mut taken) {
            attributes.push(Attribute { meta, ..attribute });
        }
    }
    taken
}

/// Moves our attributes from `meta` to `taken`, and returns what is left of it, if anything.
fn take_from(
    meta: Meta,
    outer_cfgs: &TokenStream,
    names: &[&str],
    taken: &mut Vec<TakenAttribute>,
) -> Option<Meta> {
    if names.iter().any(|name| meta.path().is_ident(name)) {
        taken.push(TakenAttribute { meta, cfgs: outer_cfgs.clone() });
        return None;
    }
    let Some((predicate, nested)) = split_cfg_attr(&meta) else { return Some(meta) };
    let cfgs = quote!(#outer_cfgs #[cfg(#predicate)]);
    let count_before = taken.len();
    let mut remaining = Vec::new();
    for nested_meta in nested {
        remaining.extend(take_from(nested_meta, &cfgs, names, taken));
    }
    if taken.len() == count_before {
        // It has nothing of ours, so it keeps its original tokens.
        Some(meta)
    } else if remaining.is_empty() {
        None
    } else {
        Some(parse_quote!(cfg_attr(#predicate, #(#remaining),*)))
    }
}

/// The predicate and the attributes of a well-formed `cfg_attr`.
fn split_cfg_attr(meta: &Meta) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let Meta::List(list) = meta else { return None };
    if !list.path.is_ident("cfg_attr") {
        return None;
    }
    let split = |input: ParseStream<'_>| {
        let mut predicate = TokenStream::new();
        while !input.peek(Token![,]) {
            input.parse::<TokenTree>()?.to_tokens(&mut predicate);
        }
        input.parse::<Token![,]>()?;
        Ok((predicate, Punctuated::parse_terminated(input)?))
    };
    list.parse_args_with(split).ok()
}
