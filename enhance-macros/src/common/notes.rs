//! Doc comments and `#[deprecated]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, MetaNameValue, Token};

use super::tokens::{optional, peel_expr};

/// What an item's standard attributes say of it.
pub struct Notes {
    docs: Vec<Expr>,
    deprecated: Option<Attribute>,
}

impl Notes {
    pub fn of(attributes: &[Attribute]) -> Self {
        let doc = |attribute: &Attribute| match &attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("doc") => Some(pair.value.clone()),
            _ => None,
        };
        let deprecated = attributes.iter().find(|found| found.path().is_ident("deprecated"));
        Self { docs: attributes.iter().filter_map(doc).collect(), deprecated: deprecated.cloned() }
    }

    /// The doc comment, unless part of it comes from a macro such as `include_str!`.
    fn written_docs(&self) -> Option<String> {
        Some(self.docs.iter().map(text_of).collect::<Option<Vec<_>>>()?.join("\n"))
    }

    /// The doc comment as a constant `&str`.
    pub fn docs(&self) -> TokenStream {
        if let Some(text) = self.written_docs() {
            return text.into_token_stream();
        }
        let (first, rest) = (self.docs.first(), self.docs.iter().skip(1));
        quote!(::core::concat!(#first #(, "\n", #rest)*))
    }

    /// The note of `#[deprecated]`, which may be empty. The compiler reports a malformed one.
    pub fn deprecation(&self) -> Option<String> {
        let note = match &self.deprecated.as_ref()?.meta {
            Meta::Path(_) => None,
            Meta::NameValue(pair) => text_of(&pair.value),
            Meta::List(list) => list
                .parse_args_with(Punctuated::<MetaNameValue, Token![,]>::parse_terminated)
                .ok()
                .and_then(|pairs| pairs.into_iter().find(|pair| pair.path.is_ident("note")))
                .and_then(|pair| text_of(&pair.value)),
        };
        Some(note.unwrap_or_default())
    }

    /// The runtime's `Notes`.
    pub fn expand(&self, incubating: bool) -> TokenStream {
        let docs = self.docs();
        if self.deprecated.is_none() && !incubating {
            return quote!(__e::Notes::docs(#docs));
        }
        let deprecated = optional(self.deprecation());
        quote!(__e::Notes { docs: #docs, deprecated: #deprecated, incubating: #incubating })
    }

    /// Attributes that repeat these notes on a method of `owner`'s handle, followed by `more`.
    pub fn repeated(&self, owner: &Ident, more: &str) -> TokenStream {
        let deprecated = &self.deprecated;
        let (own, has_no_example) = match self.written_docs() {
            Some(text) => {
                let has_example = ["```", "~~~", "    ", "\t"].iter().any(|it| text.contains(it));
                // On the handle, a link through `Self` would lead nowhere.
                let relinked = ["[", "[`", "]("].iter().fold(text, |text, start| {
                    text.replace(&format!("{start}Self::"), &format!("{start}{owner}::"))
                });
                (Some(relinked), !has_example)
            }
            None => (None, false),
        };
        let docs = match own {
            Some(own) if has_no_example => {
                let all = format!("{own}\n\n {more}");
                return quote!(#[doc = #all] #deprecated);
            }
            Some(own) => own.into_token_stream(),
            None => self.docs(),
        };
        // The examples already run where they were written.
        let more = format!("\n\n {more}");
        quote!(#[cfg_attr(not(doctest), doc = #docs)] #[doc = #more] #deprecated)
    }
}

fn text_of(expr: &Expr) -> Option<String> {
    let Expr::Lit(literal) = peel_expr(expr) else { return None };
    let Lit::Str(text) = &literal.lit else { return None };
    Some(text.value())
}
