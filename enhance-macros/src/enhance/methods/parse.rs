//! Reads and checks the type and the methods of an enhanced `impl` block.

use proc_macro2::TokenStream;
use syn::{Error, ImplItemFn, ItemImpl, PathArguments, Type, Visibility};

use super::ast::{ExposedMethod, MethodOwner};
use super::parameter::MethodParameter;
use crate::common::errors::Errors;
use crate::common::notes::Notes;
use crate::common::options::OptionList;
use crate::common::spans::replace_self;
use crate::common::syntax::{bare_type, typed_parameters};
use crate::enhance::signature::{Receiver, Returns, can_be_forwarded};
use crate::managed::options::{INCUBATING, INTERNAL, MethodOptions};

pub fn owner(block: &ItemImpl) -> syn::Result<MethodOwner> {
    if let Some((implemented, _)) = &block.trait_ {
        let message = "`#[enhance]` exposes a type's own methods; put it on the trait itself, or \
                       on an `impl` block without a trait";
        return Err(Error::new_spanned(implemented, message));
    }
    let not_a_struct = || {
        let message = "`#[enhance]` needs the name of a struct that derives `Managed` here";
        Error::new_spanned(&block.self_ty, message)
    };
    let mut path = match bare_type(&block.self_ty) {
        Type::Path(named) if named.qself.is_none() => named.path.clone(),
        _ => return Err(not_a_struct()),
    };
    let last = path.segments.last_mut().ok_or_else(not_a_struct)?;
    match &mut last.arguments {
        // `Job<T>` becomes `Job::<T>`.
        PathArguments::AngleBracketed(list) => list.colon2_token = Some(Default::default()),
        PathArguments::Parenthesized(_) => return Err(not_a_struct()),
        PathArguments::None => {}
    }
    let ident = last.ident.clone();
    // The header of an impl cannot mention `Self`, so this only changes the spans.
    let ty = replace_self(&path, &TokenStream::new());
    Ok(MethodOwner { path, ident, ty })
}

/// Returns `None` for a function that is not exposed, or whose errors have been reported.
pub fn exposed_method(
    item: &ImplItemFn,
    mut list: OptionList<MethodOptions>,
    owner: &MethodOwner,
    errors: &mut Errors,
) -> Option<ExposedMethod> {
    let signature = &item.sig;
    let options = list.parse(errors);
    let is_public = matches!(item.vis, Visibility::Public(_));
    let receiver = match Receiver::of(signature) {
        Some(receiver) if is_public && !options.skip.is_present() => receiver,
        _ => {
            let reason = "has no effect, since this function is not exposed; that takes a `pub fn` \
                          with `&self` or `&mut self`, and no `skip`";
            list.reject(&[INCUBATING, INTERNAL], reason, errors);
            return None;
        }
    };
    if !can_be_forwarded(signature) {
        let message = "a generic, `async` or `unsafe` method cannot be called by name; mark it \
                       `#[managed(skip)]`, or move it to another `impl` block";
        errors.at(&signature.ident, message);
        return None;
    }
    // Parse every parameter before giving up, so that all their errors are reported.
    let mut parameters = Vec::new();
    for (index, parameter) in typed_parameters(signature).enumerate() {
        parameters.push(errors.ok_or_report(MethodParameter::parse(parameter, index, &owner.ty)));
    }
    Some(ExposedMethod {
        parameters: parameters.into_iter().collect::<Option<_>>()?,
        item: item.clone(),
        notes: Notes::of(&item.attrs),
        options,
        receiver,
        returns: Returns::of(signature, &owner.ident),
    })
}
