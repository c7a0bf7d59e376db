//! A parameter of an exposed method: the owned value that a caller supplies, and how it is passed.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Error, Pat, PatType, Type, TypeParamBound};

use super::signature::is_borrowed_or_opaque;
use crate::common::tokens::{echo, peel, spelled, transplant, type_arguments};

pub enum Parameter {
    /// A `&Scope`, which the runtime supplies.
    Scope,
    Given(Given),
}

pub struct Given {
    pub name: Ident,
    /// The type that the argument is converted to.
    pub owned: TokenStream,
    passing: Passing,
}

enum Passing {
    Value,
    Reference,
    /// An `Option<&T>`.
    OptionalReference,
}

impl Parameter {
    pub fn parse(
        parameter: &PatType,
        position: usize,
        own_type: &TokenStream,
    ) -> syn::Result<Self> {
        if let Some(condition) = parameter.attrs.iter().find(|it| it.path().is_ident("cfg")) {
            let message = "an exposed method has the same parameters in every build; put the \
                           `cfg` on the method";
            return Err(Error::new_spanned(condition, message));
        }
        let ty = peel(&parameter.ty);
        if borrowed(ty).is_some_and(|to| spelled(to, "Scope").is_some()) {
            return Ok(Self::Scope);
        }
        let Some((owned, passing)) = supplied(ty, own_type) else {
            let message = "a caller by name cannot supply this; take an owned value, a `&str`, a \
                           `&Path`, a `&[T]` or a `&T`, or mark the method `#[managed(skip)]`";
            return Err(Error::new_spanned(ty, message));
        };
        let name = match &*parameter.pat {
            Pat::Ident(binding) => echo(&binding.ident),
            _ => format_ident!("argument{}", position + 1),
        };
        Ok(Self::Given(Given { name, owned, passing }))
    }

    /// The expression that takes this parameter's value from `__arguments`.
    pub fn argument(&self) -> TokenStream {
        let Self::Given(Given { owned, passing, .. }) = self else {
            return quote!(__arguments.scope());
        };
        let value = quote!(__arguments.take::<#owned>());
        match passing {
            Passing::Value => value,
            Passing::Reference => quote!(&#value),
            Passing::OptionalReference => quote!(#value.as_ref().map(__e::Borrow::borrow)),
        }
    }
}

fn supplied(ty: &Type, own_type: &TokenStream) -> Option<(TokenStream, Passing)> {
    let inside_option = spelled(ty, "Option").and_then(|inner| borrowed(inner.first()?));
    if let Some(to) = inside_option {
        let owned = owned_form(to, own_type)?;
        return Some((quote!(__e::Option<#owned>), Passing::OptionalReference));
    }
    match borrowed(ty) {
        Some(to) => Some((owned_form(to, own_type)?, Passing::Reference)),
        None => Some((owned_form(conversion_target(ty).unwrap_or(ty), own_type)?, Passing::Value)),
    }
}

/// The `T` of a `&T` that lasts only as long as the call.
fn borrowed(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = peel(ty) else { return None };
    let is_static = reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
    (reference.mutability.is_none() && !is_static).then_some(&reference.elem)
}

/// The `T` of `impl Into<T>` or `impl AsRef<T>`.
fn conversion_target(ty: &Type) -> Option<&Type> {
    let Type::ImplTrait(opaque) = ty else { return None };
    let TypeParamBound::Trait(bound) = opaque.bounds.first()? else { return None };
    let last = bound.path.segments.last().filter(|it| it.ident == "Into" || it.ident == "AsRef")?;
    type_arguments(&last.arguments).first().copied()
}

fn owned_form(ty: &Type, own_type: &TokenStream) -> Option<TokenStream> {
    if is_borrowed_or_opaque(ty) {
        return None;
    }
    let moved = transplant(ty, own_type);
    let is_unsized = matches!(peel(ty), Type::Slice(_))
        || ["str", "Path"].iter().any(|name| spelled(ty, name).is_some());
    Some(match peel(ty) {
        Type::TraitObject(_) => return None,
        _ if is_unsized => quote!(__e::Owned<#moved>),
        _ => moved,
    })
}
