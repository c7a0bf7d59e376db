//! Makes a rule on an unmanaged type give one error.
//!
//! The compiler reports a `Dsl<T>` that does not exist at the signature, at the body and at each
//! call. So `Dsl<Job>` becomes `Dsl<CheckedInSignature<Job, { <Job as BlockType<_>>::YES }>>`.
//! That is the same type, but if the constant does not compile, the compiler skips its uses.

use quote::quote;
use syn::{FnArg, GenericArgument, ImplItemFn, PathArguments, Type, Visibility, parse_quote};

use crate::common::crate_path::CratePath;
use crate::common::tokens::{contains, is_punct, mentions};

/// `function` must be in an impl block without generics, which a constant could not use.
pub fn add(function: &mut ImplItemFn, crate_path: &CratePath) {
    // rustdoc would show the check.
    if matches!(function.vis, Visibility::Public(_)) || !function.sig.generics.params.is_empty() {
        return;
    }
    let subject = function.sig.inputs.iter_mut().find_map(|input| match input {
        FnArg::Typed(parameter) => Some(&mut *parameter.ty),
        FnArg::Receiver(_) => None,
    });
    if let Some(Type::Reference(reference)) = subject
        && let Some(configured) = argument_of(&mut reference.elem, &["Dsl"])
    {
        check_innermost(configured, crate_path);
    }
}

fn check_innermost(ty: &mut Type, crate_path: &CratePath) {
    if let Some(element) = argument_of(ty, &["ModelMap", "ModelSet"]) {
        return check_innermost(element, crate_path);
    }
    let has_lifetime = contains(&*ty, &|tree| is_punct(tree, '\'') || is_punct(tree, '&'));
    if has_lifetime || mentions(&*ty, |word| word == "Self" || word == "impl" || word == "_") {
        return;
    }
    let support = quote!(#crate_path::__private::macro_support);
    *ty = parse_quote!(#support::CheckedInSignature<#ty, { <#ty as #support::BlockType<_>>::YES }>);
}

/// The type argument of `ty`, if the last segment of its path is one of `names`.
fn argument_of<'t>(ty: &'t mut Type, names: &[&str]) -> Option<&'t mut Type> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last_mut()?;
    if !names.iter().any(|name| last.ident == name) {
        return None;
    }
    let PathArguments::AngleBracketed(list) = &mut last.arguments else { return None };
    list.args.iter_mut().find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}
