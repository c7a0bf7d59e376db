//! Small operations on the user's tokens.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, GenericArgument, PathArguments, Type};

/// A span that errors show at `written`, and that lints know as generated code. So a deprecated
/// field or an odd name warns where the user wrote it, and nowhere else.
pub fn generated_at(written: Span) -> Span {
    Span::call_site().located_at(written)
}

/// `ident`, as [generated code](generated_at).
pub fn echo(ident: &Ident) -> Ident {
    let mut echoed = ident.clone();
    echoed.set_span(generated_at(ident.span()));
    echoed
}

/// `tokens` as [generated code](generated_at), with `own_type` for each `Self`, so that they mean
/// the same inside any impl.
pub fn transplant(tokens: impl ToTokens, own_type: &TokenStream) -> TokenStream {
    let mut moved = Vec::new();
    for mut tree in tokens.into_token_stream() {
        let span = generated_at(tree.span());
        match &tree {
            TokenTree::Ident(ident) if ident == "Self" => {
                moved.extend(own_type.clone());
                continue;
            }
            // Its span is what says which crate it is.
            TokenTree::Ident(ident) if ident == "$crate" => {}
            TokenTree::Group(group) => {
                tree = Group::new(group.delimiter(), transplant(group.stream(), own_type)).into();
                tree.set_span(span);
            }
            _ => tree.set_span(span),
        }
        moved.push(tree);
    }
    moved.into_iter().collect()
}

/// Whether any token, at any depth, satisfies `test`.
pub fn contains(tokens: impl ToTokens, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.into_token_stream().into_iter().any(|tree| match &tree {
        TokenTree::Group(group) => contains(group.stream(), test),
        leaf => test(leaf),
    })
}

/// Whether any identifier satisfies `test`.
pub fn mentions(tokens: impl ToTokens, test: impl Fn(&Ident) -> bool) -> bool {
    contains(tokens, &|tree| matches!(tree, TokenTree::Ident(ident) if test(ident)))
}

/// The type inside any parentheses, and the invisible ones around a `$t:ty`.
pub fn peel(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => peel(&group.elem),
        Type::Paren(paren) => peel(&paren.elem),
        bare => bare,
    }
}

/// The same for an expression.
pub fn peel_expr(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => peel_expr(&group.expr),
        Expr::Paren(paren) => peel_expr(&paren.expr),
        bare => bare,
    }
}

/// The type arguments of `ty`, if the last word of its path is `name`.
pub fn spelled<'a>(ty: &'a Type, name: &str) -> Option<Vec<&'a Type>> {
    let Type::Path(path) = peel(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == name)?;
    Some(type_arguments(&last.arguments))
}

/// The types in `<..>`.
pub fn type_arguments(arguments: &PathArguments) -> Vec<&Type> {
    let PathArguments::AngleBracketed(list) = arguments else { return Vec::new() };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// An expression for `value`.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__e::None), |value| quote!(__e::Some(#value)))
}
