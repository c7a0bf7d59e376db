//! What a method's signature means for its callers. Only spelling is known here.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, ReceiverKind, ReturnType, Safety, Signature, Type};

use crate::common::tokens::{contains, mentions, peel, spelled};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Shared,
    Mutable,
}

impl Receiver {
    /// `None` unless the method borrows `self`.
    pub fn of(signature: &Signature) -> Option<Self> {
        let mutability = match &signature.receiver()?.kind {
            ReceiverKind::Reference(_, _, mutability) => mutability,
            ReceiverKind::Typed(_, ty) => match peel(ty) {
                Type::Reference(reference) => &reference.mutability,
                _ => return None,
            },
            _ => return None,
        };
        Some(if mutability.is_some() { Self::Mutable } else { Self::Shared })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    /// `()`, or the receiver.
    Nothing,
    /// A `Result` of nothing.
    Outcome,
    /// A value that can outlive the call.
    Value,
    /// A value that may borrow from the receiver.
    Borrowed,
}

impl Returns {
    pub fn of(signature: &Signature, owner: &Ident) -> Self {
        let ReturnType::Type(_, ty) = &signature.output else { return Self::Nothing };
        let is_nothing = |ty: &Type| match peel(ty) {
            Type::Tuple(tuple) => tuple.elems.is_empty(),
            Type::Reference(to) => spelled(&to.elem, "Self")
                .or_else(|| spelled(&to.elem, &owner.to_string()))
                .is_some(),
            _ => false,
        };
        match spelled(ty, "Result") {
            Some(arguments) if arguments.first().is_none_or(|ok| is_nothing(ok)) => Self::Outcome,
            _ if is_nothing(ty) => Self::Nothing,
            _ if may_borrow(quote!(#ty)) || mentions(ty, |word| word == "impl") => Self::Borrowed,
            _ => Self::Value,
        }
    }
}

/// Whether a type has a lifetime other than `'static`.
fn may_borrow(ty: TokenStream) -> bool {
    let trees: Vec<_> = ty.into_iter().collect();
    trees.iter().enumerate().any(|(at, tree)| match (tree, trees.get(at + 1)) {
        (TokenTree::Group(group), _) => may_borrow(group.stream()),
        (TokenTree::Punct(tick), Some(TokenTree::Ident(name))) if tick.as_char() == '\'' => {
            name != "static"
        }
        (_, next) => is_sign(tree, '&') && !next.is_some_and(|next| is_sign(next, '\'')),
    })
}

/// Whether a type has a reference, a lifetime or an `impl Trait` anywhere in it.
pub fn is_borrowed_or_opaque(ty: &Type) -> bool {
    contains(ty, &|tree| is_sign(tree, '&') || is_sign(tree, '\''))
        || mentions(ty, |word| word == "impl")
}

fn is_sign(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// Whether the method is safe, not `async`, and generic over lifetimes at most.
pub fn has_plain_form(signature: &Signature) -> bool {
    let generics = &signature.generics;
    signature.asyncness.is_none()
        && !matches!(signature.safety, Safety::Unsafe(_))
        && generics.params.len() == generics.lifetimes().count()
}

/// The attributes that code which names an item needs too. An attribute macro's code, unlike a
/// derive's, is warned of a deprecation, so that one lint is allowed where it would fire.
pub fn carried_attributes(attributes: &[Attribute]) -> TokenStream {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let is_about_deprecation = |attribute: &Attribute| {
        ["deprecated", "allow", "expect"].iter().any(|name| attribute.path().is_ident(name))
            && mentions(&attribute.meta, |word| word == "deprecated")
    };
    let allowance =
        attributes.iter().any(is_about_deprecation).then(|| quote!(#[allow(deprecated)]));
    quote!(#(#conditions)* #allowance)
}
