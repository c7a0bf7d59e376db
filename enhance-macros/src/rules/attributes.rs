//! Takes our attributes off a function or a parameter. An attribute macro sees them before the
//! compiler has resolved `cfg_attr`, so each one keeps its conditions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token, parse_quote};

pub struct Taken {
    pub meta: Meta,
    /// `cfg` attributes; empty unless it stood in a `cfg_attr`.
    pub conditions: TokenStream,
}

/// Removes the attributes that have one of `names`.
pub fn take(attributes: &mut Vec<Attribute>, names: &[&str]) -> Vec<Taken> {
    let mut taken = Vec::new();
    attributes.retain_mut(|attribute| {
        let rest = sift(attribute.meta.clone(), &TokenStream::new(), names, &mut taken);
        rest.map(|rest| attribute.meta = rest).is_some()
    });
    taken
}

/// The `cfg` attributes among `attributes`.
pub fn conditions(attributes: &[Attribute]) -> TokenStream {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    quote!(#(#conditions)*)
}

/// What is left of `meta`.
fn sift(meta: Meta, outer: &TokenStream, names: &[&str], taken: &mut Vec<Taken>) -> Option<Meta> {
    if names.iter().any(|name| meta.path().is_ident(name)) {
        taken.push(Taken { meta, conditions: outer.clone() });
        return None;
    }
    let Some((predicate, inner)) = cfg_attr(&meta) else { return Some(meta) };
    let (conditions, before) = (quote!(#outer #[cfg(#predicate)]), taken.len());
    let rest: Vec<_> =
        inner.into_iter().filter_map(|meta| sift(meta, &conditions, names, taken)).collect();
    if taken.len() == before {
        return Some(meta);
    }
    (!rest.is_empty()).then(|| parse_quote!(cfg_attr(#predicate, #(#rest),*)))
}

fn cfg_attr(meta: &Meta) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let Meta::List(list) = meta else { return None };
    let parts = |input: ParseStream<'_>| {
        let mut predicate = TokenStream::new();
        while input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<proc_macro2::TokenTree>()?.to_tokens(&mut predicate);
        }
        Ok((predicate, Punctuated::parse_terminated(input)?))
    };
    list.path.is_ident("cfg_attr").then(|| list.parse_args_with(parts).ok())?
}
