//! Questions about syn's syntax trees. A macro sees only how a type is written, so a type alias
//! defeats every question about a type here.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Expr, FnArg, GenericArgument, PatType, PathArguments, Signature, Type};

/// The type inside any parentheses, including the invisible ones around a `$t:ty`.
pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare_type(&group.elem),
        Type::Paren(paren) => bare_type(&paren.elem),
        bare => bare,
    }
}

/// The expression inside any parentheses, including the invisible ones around a `$e:expr`.
pub fn bare_expr(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare_expr(&group.expr),
        Expr::Paren(paren) => bare_expr(&paren.expr),
        bare => bare,
    }
}

/// Whether `ty` is `()`.
pub fn is_unit(ty: &Type) -> bool {
    matches!(bare_type(ty), Type::Tuple(tuple) if tuple.elems.is_empty())
}

/// Whether the last segment of `ty`'s path is `name`. `a::Map<K, V>` is named `Map`.
pub fn is_named(ty: &Type, name: &str) -> bool {
    arguments_if_named(ty, name).is_some()
}

/// The first type argument of `ty`, if it [is named](is_named) `name`: the `T` of `Option<T>`.
pub fn first_argument_if_named<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    first_type_argument(arguments_if_named(ty, name)?)
}

fn arguments_if_named<'a>(ty: &'a Type, name: &str) -> Option<&'a PathArguments> {
    let Type::Path(path) = bare_type(ty) else { return None };
    let last = path.path.segments.last()?;
    (last.ident == name).then_some(&last.arguments)
}

/// The first type in `<..>`.
pub fn first_type_argument(arguments: &PathArguments) -> Option<&Type> {
    let PathArguments::AngleBracketed(list) = arguments else { return None };
    list.args.iter().find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// A function's parameters, without `self`.
pub fn typed_parameters(signature: &Signature) -> impl Iterator<Item = &PatType> {
    signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    })
}

/// The `#[cfg]` attributes in `attributes`. An attribute macro also sees the items that they
/// disable, so the code that it generates for an item has to repeat them.
pub fn cfg_attributes(attributes: &[Attribute]) -> TokenStream {
    let cfgs = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    quote!(#(#cfgs)*)
}
