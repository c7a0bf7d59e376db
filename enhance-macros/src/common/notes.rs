//! An item's *notes*: its doc comment and its `#[deprecated]` attribute.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, MetaList, MetaNameValue, Token};

use super::syntax::bare_expr;
use super::tokens::option_expr;

pub struct Notes {
    /// The value of each `#[doc = ..]`. A `///` comment has one for each line.
    docs: Vec<Expr>,
    /// The doc comment, unless part of it comes from a macro such as `include_str!`.
    text: Option<String>,
    deprecated: Option<Attribute>,
}

impl Notes {
    pub fn of(attributes: &[Attribute]) -> Self {
        let doc_value = |attribute: &Attribute| match &attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("doc") => Some(pair.value.clone()),
            _ => None,
        };
        let mut docs = Vec::new();
        let mut lines = Vec::new();
        for mut doc in attributes.iter().filter_map(doc_value) {
            let mut line = string_value(&doc);
            if let Some(plain) = line.as_deref().and_then(without_block_stars) {
                doc = syn::parse_quote!(#plain);
                line = Some(plain);
            }
            docs.push(doc);
            lines.push(line);
        }
        let text = lines.into_iter().collect::<Option<Vec<_>>>().map(|lines| lines.join("\n"));
        let deprecated =
            attributes.iter().find(|attribute| attribute.path().is_ident("deprecated")).cloned();
        Self { docs, text, deprecated }
    }

    /// The doc comment, as a constant expression of type `&str`.
    pub fn docs(&self) -> TokenStream {
        if let Some(text) = &self.text {
            return text.to_token_stream();
        }
        let first = self.docs.first();
        let rest = self.docs.iter().skip(1);
        quote!(::core::concat!(#first #(, "\n", #rest)*))
    }

    /// The message of `#[deprecated]`, which may be empty. If the attribute is malformed, the
    /// compiler reports it.
    pub fn deprecation(&self) -> Option<String> {
        let message = match &self.deprecated.as_ref()?.meta {
            Meta::Path(_) => None,
            Meta::NameValue(pair) => string_value(&pair.value),
            Meta::List(list) => deprecation_note(list),
        };
        Some(message.unwrap_or_default())
    }

    /// An expression for the runtime's `Notes`.
    pub fn expand(&self, incubating: bool) -> TokenStream {
        let docs = self.docs();
        if self.deprecated.is_none() && !incubating {
            return quote!(__e::Notes::docs(#docs));
        }
        let deprecated = option_expr(self.deprecation());
        quote!(__e::Notes { docs: #docs, deprecated: #deprecated, incubating: #incubating })
    }

    /// Attributes that repeat these notes on a method of `owner`'s handle, and add a `paragraph`.
    pub fn attributes_for_handle(&self, owner: &Ident, paragraph: &str) -> TokenStream {
        let deprecated = &self.deprecated;
        let docs = match self.text.clone() {
            Some(text) if !may_have_example(&text) => {
                let docs = format!("{}\n\n {paragraph}", replace_self_in_links(text, owner));
                return quote!(#[doc = #docs] #deprecated);
            }
            Some(text) => replace_self_in_links(text, owner).into_token_stream(),
            None => self.docs(),
        };
        // Hide the copy from doctests, so that each example runs once.
        let paragraph = format!("\n\n {paragraph}");
        quote!(#[cfg_attr(not(doctest), doc = #docs)] #[doc = #paragraph] #deprecated)
    }
}

/// Whether `docs` has a code fence, or indentation that may start a code block.
fn may_have_example(docs: &str) -> bool {
    ["```", "~~~", "    ", "\t"].iter().any(|marker| docs.contains(marker))
}

/// On the handle, `Self` is the handle, so a link to `Self::port` would be broken.
fn replace_self_in_links(mut docs: String, owner: &Ident) -> String {
    if !docs.contains("Self::") {
        return docs;
    }
    for link_start in ["[", "[`", "]("] {
        docs = docs.replace(&format!("{link_start}Self::"), &format!("{link_start}{owner}::"));
    }
    docs
}

/// The `note` in `#[deprecated(since = "..", note = "..")]`.
fn deprecation_note(list: &MetaList) -> Option<String> {
    let parser = Punctuated::<MetaNameValue, Token![,]>::parse_terminated;
    let pairs = list.parse_args_with(parser).ok()?;
    let note = pairs.iter().find(|pair| pair.path.is_ident("note"))?;
    string_value(&note.value)
}

fn string_value(expr: &Expr) -> Option<String> {
    let Expr::Lit(literal) = bare_expr(expr) else { return None };
    let Lit::Str(string) = &literal.lit else { return None };
    Some(string.value())
}

/// Removes the column of stars from a `/** .. */` comment, as rustdoc does. Once the lines are joined,
/// it could not be told from a list. `None` for any other comment.
fn without_block_stars(text: &str) -> Option<String> {
    let (first, rest) = text.trim_end().split_once('\n')?;
    let mut lines = vec![first];
    for line in rest.lines() {
        match line.trim_start().strip_prefix('*') {
            Some(after) if line.starts_with([' ', '\t']) => lines.push(after),
            _ if line.trim().is_empty() => lines.push(""),
            _ => return None,
        }
    }
    Some(lines.join("\n"))
}
