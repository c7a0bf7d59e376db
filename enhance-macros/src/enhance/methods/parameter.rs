//! The parameters of an exposed method.
//!
//! A script cannot supply a reference. So each argument is converted to an owned type, and the
//! generated call borrows it if necessary:
//!
//! | Parameter | Converted to | Passed as |
//! |---|---|---|
//! | `T`, `impl Into<T>`, `impl AsRef<T>` | `T` | `value` |
//! | `&T` | `T` | `&value` |
//! | `&str`, `&Path`, `&[T]` | `String`, `PathBuf`, `Vec<T>` | `&value` |
//! | `Option<&T>` | `Option<T>` | `value.as_ref()` |

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Error, Pat, PatType, Type, TypeParamBound};

use crate::common::spans::{generated_ident, replace_self};
use crate::common::syntax::{bare_type, first_argument_if_named, first_type_argument, is_named};
use crate::common::tokens::{contains, is_punct, mentions};

pub enum MethodParameter {
    /// A `&Scope`, which the runtime supplies.
    Scope,
    Supplied(SuppliedParameter),
}

/// A parameter for which the caller supplies an argument.
pub struct SuppliedParameter {
    pub name: Ident,
    /// The type that the argument is converted to.
    pub owned_type: TokenStream,
    passed_as: PassedAs,
}

enum PassedAs {
    Value,
    Reference,
    OptionalReference,
}

impl MethodParameter {
    pub fn parse(parameter: &PatType, index: usize, self_type: &TokenStream) -> syn::Result<Self> {
        if let Some(cfg) = parameter.attrs.iter().find(|attribute| attribute.path().is_ident("cfg"))
        {
            let message = "an exposed method has the same parameters in every build; put the \
                           `cfg` on the method";
            return Err(Error::new_spanned(cfg, message));
        }
        let ty = bare_type(&parameter.ty);
        if borrowed_type(ty).is_some_and(|borrowed| is_named(borrowed, "Scope")) {
            return Ok(Self::Scope);
        }
        let Some((owned_type, passed_as)) = how_to_supply(ty, self_type) else {
            let message = "a caller by name cannot supply this; take an owned value, a `&str`, a \
                           `&Path`, a `&[T]` or a `&T`, or mark the method `#[managed(skip)]`";
            return Err(Error::new_spanned(ty, message));
        };
        let name = match &*parameter.pat {
            Pat::Ident(binding) => generated_ident(&binding.ident),
            _ => format_ident!("argument{}", index + 1),
        };
        Ok(Self::Supplied(SuppliedParameter { name, owned_type, passed_as }))
    }

    /// The expression that takes this parameter's value from `__arguments`.
    pub fn argument(&self) -> TokenStream {
        let Self::Supplied(SuppliedParameter { owned_type, passed_as, .. }) = self else {
            return quote!(__arguments.scope());
        };
        let value = quote!(__arguments.take::<#owned_type>());
        match passed_as {
            PassedAs::Value => value,
            PassedAs::Reference => quote!(&#value),
            PassedAs::OptionalReference => quote!(#value.as_ref().map(__e::Borrow::borrow)),
        }
    }
}

/// The row of the module's table for a parameter of type `ty`, if there is one.
fn how_to_supply(ty: &Type, self_type: &TokenStream) -> Option<(TokenStream, PassedAs)> {
    if let Some(borrowed) = first_argument_if_named(ty, "Option").and_then(borrowed_type) {
        let owned = owned_type(borrowed, self_type)?;
        return Some((quote!(__e::Option<#owned>), PassedAs::OptionalReference));
    }
    if let Some(borrowed) = borrowed_type(ty) {
        return Some((owned_type(borrowed, self_type)?, PassedAs::Reference));
    }
    let target = conversion_target(ty).unwrap_or(ty);
    Some((owned_type(target, self_type)?, PassedAs::Value))
}

/// The `T` of `&T`. A temporary cannot be passed as `&'static T`, and changes to a `&mut T` would
/// be lost, so those give `None`.
fn borrowed_type(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = bare_type(ty) else { return None };
    let is_static = reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
    if is_static || reference.mutability.is_some() {
        return None;
    }
    Some(&reference.elem)
}

/// The `T` of `impl Into<T>` or `impl AsRef<T>`.
fn conversion_target(ty: &Type) -> Option<&Type> {
    let Type::ImplTrait(opaque) = ty else { return None };
    let TypeParamBound::Trait(bound) = opaque.bounds.first()? else { return None };
    let last = bound.path.segments.last()?;
    if last.ident != "Into" && last.ident != "AsRef" {
        return None;
    }
    first_type_argument(&last.arguments)
}

/// The type that owns a `ty`, or `None` if no value can be converted to one.
fn owned_type(ty: &Type, self_type: &TokenStream) -> Option<TokenStream> {
    let has_borrow = contains(ty, &|tree| is_punct(tree, '&') || is_punct(tree, '\''));
    let has_impl_trait = mentions(ty, |ident| ident == "impl");
    if has_borrow || has_impl_trait || matches!(bare_type(ty), Type::TraitObject(_)) {
        return None;
    }
    let is_unsized =
        matches!(bare_type(ty), Type::Slice(_)) || is_named(ty, "str") || is_named(ty, "Path");
    let ty = replace_self(ty, self_type);
    Some(if is_unsized { quote!(__e::Owned<#ty>) } else { ty })
}
