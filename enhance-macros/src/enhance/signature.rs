//! Classifies the signatures of the methods that a handle forwards. It goes by how types are
//! written, since a macro cannot resolve them.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, ReceiverKind, ReturnType, Safety, Signature, Type};

use crate::common::syntax::{
    bare_type, cfg_attributes, first_argument_if_named, is_named, is_unit,
};
use crate::common::tokens::{is_punct, mentions};

/// How a method borrows `self`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Shared,
    Mutable,
}

impl Receiver {
    /// `None` if the function takes `self` by value, or not at all.
    pub fn of(signature: &Signature) -> Option<Self> {
        let mutability = match &signature.receiver()?.kind {
            ReceiverKind::Reference(_, _, mutability) => mutability,
            // Such as `self: &mut Self`.
            ReceiverKind::Typed(_, ty) => match bare_type(ty) {
                Type::Reference(reference) => &reference.mutability,
                _ => return None,
            },
            _ => return None,
        };
        Some(if mutability.is_some() { Self::Mutable } else { Self::Shared })
    }
}

/// What a method returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    /// `()`, or a reference to `Self` for chaining.
    Nothing,
    /// One of those in a `Result`, such as `Result<(), E>` or `fmt::Result`.
    NothingOrError,
    /// A value that can outlive the call.
    Value,
    /// A value that may borrow from `self`.
    Borrowed,
}

impl Returns {
    /// `owner` is the name of the type or trait that has the method.
    pub fn of(signature: &Signature, owner: &Ident) -> Self {
        let ReturnType::Type(_, ty) = &signature.output else { return Self::Nothing };
        let is_nothing = |ty: &Type| match bare_type(ty) {
            Type::Reference(reference) => {
                is_named(&reference.elem, "Self") || is_named(&reference.elem, &owner.to_string())
            }
            other => is_unit(other),
        };
        if is_nothing(ty) {
            Self::Nothing
        } else if is_named(ty, "Result")
            && first_argument_if_named(ty, "Result").is_none_or(is_nothing)
        {
            Self::NothingOrError
        } else if has_non_static_lifetime(ty.to_token_stream())
            || mentions(ty, |ident| ident == "impl")
        {
            Self::Borrowed
        } else {
            Self::Value
        }
    }
}

/// Whether a type has a lifetime other than `'static`, including the elided one of `&T`.
fn has_non_static_lifetime(ty: TokenStream) -> bool {
    let mut trees = ty.into_iter().peekable();
    while let Some(tree) = trees.next() {
        let is_found = match (&tree, trees.peek()) {
            (TokenTree::Group(group), _) => has_non_static_lifetime(group.stream()),
            // A lifetime is two tokens: `'` and a name.
            (_, Some(TokenTree::Ident(name))) if is_punct(&tree, '\'') => name != "static",
            (_, next) => is_punct(&tree, '&') && !is_punct(next, '\''),
        };
        if is_found {
            return true;
        }
    }
    false
}

/// Whether a handle can forward the method. It must not be `async` or `unsafe`, or have generic
/// parameters other than lifetimes.
pub fn can_be_forwarded(signature: &Signature) -> bool {
    let generics = &signature.generics;
    signature.asyncness.is_none()
        && !matches!(signature.safety, Safety::Unsafe(_))
        && generics.params.len() == generics.lifetimes().count()
}

/// The attributes for generated code that uses an item with these `attributes`: its `#[cfg]`s, and
/// `#[allow(deprecated)]` if needed.
///
/// Unlike a derive's output, an attribute macro's output gets deprecation warnings. The `allow` is
/// added only where one would fire, because it is an error under a user's `forbid(deprecated)`.
pub fn inherited_attributes(attributes: &[Attribute]) -> TokenStream {
    let is_about_deprecation = |attribute: &Attribute| {
        ["deprecated", "allow", "expect"].iter().any(|name| attribute.path().is_ident(name))
            && mentions(&attribute.meta, |ident| ident == "deprecated")
    };
    let cfgs = cfg_attributes(attributes);
    let allow = attributes.iter().any(is_about_deprecation).then(|| quote!(#[allow(deprecated)]));
    quote!(#cfgs #allow)
}
