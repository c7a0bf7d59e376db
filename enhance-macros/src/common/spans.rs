//! Spans for generated code.
//!
//! A span has a location, where errors point, and a context, which tells lints and name resolution
//! who wrote the token. Most of our output takes the user's location and the macro's context.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

/// A span that errors show at `written`, but that lints treat as generated code. A deprecated field
/// or an unconventional name then warns only where the user wrote it.
pub fn generated_at(written: Span) -> Span {
    Span::call_site().located_at(written)
}

/// A copy of `ident` with a [generated](generated_at) span.
pub fn generated_ident(ident: &Ident) -> Ident {
    with_span(ident, generated_at(ident.span()))
}

/// A copy of `ident` with another span.
pub fn with_span(ident: &Ident, span: Span) -> Ident {
    let mut copy = ident.clone();
    copy.set_span(span);
    copy
}

/// Copies `tokens` with [generated](generated_at) spans, and replaces each `Self` with `self_type`.
/// The copy means the same in any impl: `Vec<Self>` becomes `Vec<Job>`, even inside `impl JobDsl`.
pub fn replace_self(tokens: impl ToTokens, self_type: &TokenStream) -> TokenStream {
    let mut copy = Vec::new();
    for mut tree in tokens.into_token_stream() {
        let span = generated_at(tree.span());
        match &tree {
            TokenTree::Ident(ident) if ident == "Self" => copy.extend(self_type.clone()),
            // The span of `$crate` decides which crate it names, so it must not change.
            TokenTree::Ident(ident) if ident == "$crate" => copy.push(tree),
            TokenTree::Group(group) => {
                let content = replace_self(group.stream(), self_type);
                copy.push(group_at(group.delimiter(), span, content).into());
            }
            _ => {
                tree.set_span(span);
                copy.push(tree);
            }
        }
    }
    copy.into_iter().collect()
}

/// A group whose delimiters have `span`.
pub fn group_at(delimiter: Delimiter, span: Span, content: TokenStream) -> Group {
    let mut group = Group::new(delimiter, content);
    group.set_span(span);
    group
}

/// An expression for the `Origin` (file, line and column) of a user's token, in the output of
/// `#[rules]` or `model!`. `here` is `#[track_caller]`, so the span of the call is what it returns.
pub fn origin_at(span: Span) -> TokenStream {
    quote_spanned!(span=> __m::here())
}

/// The associated type `item` of `owner`, such as `<T as Field>::Role`. If it does not exist, the
/// error underlines all of `ty`, and is the same wherever this is emitted, so rustc prints it once.
pub fn projection(ty: &TokenStream, owner: &TokenStream, item: &str) -> TokenStream {
    // Spans cannot be joined on stable Rust. So the path starts with the span of the type's first
    // token and ends with that of its last.
    let mut spans = ty.clone().into_iter().map(|tree| tree.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let last = spans.last().unwrap_or(first);
    let item = Ident::new(item, last);
    let mut path = quote_spanned!(first=> <#owner>);
    path.extend(quote_spanned!(last=> ::#item));
    path
}
