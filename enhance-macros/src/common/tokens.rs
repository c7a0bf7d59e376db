//! Small operations on token streams.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Whether `tree` is the punctuation `sign`. It also takes an `Option`, as from `tokens.first()`.
pub fn is_punct<'t>(tree: impl Into<Option<&'t TokenTree>>, sign: char) -> bool {
    matches!(tree.into(), Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

/// Whether any token, at any depth, satisfies `test`.
pub fn contains(tokens: impl ToTokens, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.into_token_stream().into_iter().any(|tree| match &tree {
        TokenTree::Group(group) => contains(group.stream(), test),
        leaf => test(leaf),
    })
}

/// Whether any identifier, at any depth, satisfies `test`.
pub fn mentions(tokens: impl ToTokens, test: impl Fn(&Ident) -> bool) -> bool {
    contains(tokens, &|tree| matches!(tree, TokenTree::Ident(ident) if test(ident)))
}

/// The span of the first token, if there is one.
pub fn first_span(tokens: impl ToTokens) -> Option<Span> {
    tokens.into_token_stream().into_iter().next().map(|first| first.span())
}

/// The expression `Some(value)` or `None`.
pub fn option_expr(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__e::Some(#value)),
        None => quote!(__e::None),
    }
}
