//! Reads one parameter of a rule, with its `#[at]` attributes.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Generics, PatType, Type};

use super::ast::{Borrow, ConditionalPath, RuleParameter};
use super::attributes::TakenAttribute;
use super::options::AtOptions;
use crate::common::element_paths::check_path;
use crate::common::errors::Errors;
use crate::common::spans::group_at;
use crate::common::syntax::{bare_type, cfg_attributes, is_named};
use crate::common::tokens::{first_span, is_punct};

/// `generics` are those of the function.
pub fn parse(
    parameter: &PatType,
    at_attributes: Vec<TakenAttribute>,
    generics: &Generics,
    errors: &mut Errors,
) -> RuleParameter {
    let (borrow, ty) = match bare_type(&parameter.ty) {
        Type::Reference(reference) if reference.mutability.is_some() => {
            (Borrow::Mutable, &reference.elem)
        }
        Type::Reference(reference) if is_named(&reference.elem, "Closed") => {
            (Borrow::Shared, &reference.elem)
        }
        _ => (Borrow::None, &parameter.ty),
    };
    RuleParameter {
        span: first_span(&parameter.pat).unwrap_or_else(Span::call_site),
        cfgs: cfg_attributes(&parameter.attrs),
        paths: paths(at_attributes, errors),
        borrow,
        ty: erase_lifetimes(ty.to_token_stream(), generics),
    }
}

fn paths(at_attributes: Vec<TakenAttribute>, errors: &mut Errors) -> Vec<ConditionalPath> {
    for extra in at_attributes.iter().filter(|attribute| attribute.is_unconditional()).skip(1) {
        errors.at(&extra.meta, "`#[at]` is given twice; keep one");
    }
    let mut paths = Vec::new();
    for TakenAttribute { meta, cfgs } in at_attributes {
        let Some(AtOptions { path }) = AtOptions::parse(&meta) else {
            errors.at(&meta, "`#[at]` takes a path in quotes: `#[at(\"tasks.pack\")]`");
            continue;
        };
        if check_path(&path, errors) {
            paths.push(ConditionalPath { cfgs, path });
        }
    }
    paths
}

/// Replaces each lifetime that `generics` declare with `'_`, since the function's own lifetimes are
/// not in scope where it is called.
fn erase_lifetimes(ty: TokenStream, generics: &Generics) -> TokenStream {
    let is_declared =
        |name: &Ident| generics.lifetimes().any(|parameter| parameter.lifetime.ident == *name);
    let mut erased: Vec<TokenTree> = Vec::new();
    for tree in ty {
        let replacement = match tree {
            TokenTree::Ident(name) if is_punct(erased.last(), '\'') && is_declared(&name) => {
                Ident::new("_", name.span()).into()
            }
            TokenTree::Group(group) => {
                let content = erase_lifetimes(group.stream(), generics);
                group_at(group.delimiter(), group.span(), content).into()
            }
            other => other,
        };
        erased.push(replacement);
    }
    erased.into_iter().collect()
}
