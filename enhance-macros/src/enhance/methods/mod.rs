//! `#[enhance]` on an `impl` block.

mod expand;
mod parameter;
pub mod signature;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{FnArg, ImplItem, ImplItemFn, ItemImpl, Path, PathArguments, Type, Visibility};

use crate::common::options::Options;
use crate::common::tokens::{peel, transplant};
use crate::common::{CratePath, Errors, Notes};
use crate::managed::keys::{INCUBATING, INTERNAL, ON_METHOD, SKIP};
use parameter::Parameter;
use signature::{Receiver, Returns, has_plain_form};

/// The type whose methods are exposed.
struct Owner {
    path: Path,
    ident: Ident,
    /// The type, valid in types and in expressions.
    ty: TokenStream,
}

/// A method that is exposed.
struct Method {
    item: ImplItemFn,
    notes: Notes,
    options: Options,
    receiver: Receiver,
    parameters: Vec<Parameter>,
    returns: Returns,
}

pub fn expand(library: &CratePath, mut block: ItemImpl, errors: &mut Errors) -> TokenStream {
    let owner = errors.keep(Owner::of(&block));
    let mut methods = Vec::new();
    for member in &mut block.items {
        let ImplItem::Fn(item) = member else { continue };
        let options = Options::among(&item.attrs, "managed", &ON_METHOD, errors);
        item.attrs.retain(|attribute| !attribute.path().is_ident("managed"));
        methods
            .extend(owner.as_ref().and_then(|owner| Method::parse(item, options, owner, errors)));
    }
    let exposed = owner.map(|owner| library.scoped(expand::expand(&block, &owner, &methods)));
    quote!(#block #exposed)
}

impl Owner {
    fn of(block: &ItemImpl) -> syn::Result<Self> {
        if let Some((implemented, _)) = &block.trait_ {
            let message = "`#[enhance]` exposes a type's own methods; put it on the trait itself, \
                           or on an `impl` block without a trait";
            return Err(syn::Error::new_spanned(implemented, message));
        }
        let not_named = || {
            let message = "`#[enhance]` needs the name of a struct that derives `Managed` here";
            syn::Error::new_spanned(&block.self_ty, message)
        };
        let Type::Path(named) = peel(&block.self_ty) else { return Err(not_named()) };
        let mut path = named.path.clone();
        let last =
            path.segments.last_mut().filter(|_| named.qself.is_none()).ok_or_else(not_named)?;
        match &mut last.arguments {
            PathArguments::AngleBracketed(list) => list.colon2_token = Some(Default::default()),
            PathArguments::Parenthesized(_) => return Err(not_named()),
            PathArguments::None => {}
        }
        let ident = last.ident.clone();
        Ok(Self { ty: transplant(&path, &TokenStream::new()), ident, path })
    }
}

impl Method {
    /// `None` for a function that is left alone.
    fn parse(
        item: &ImplItemFn,
        mut options: Options,
        owner: &Owner,
        errors: &mut Errors,
    ) -> Option<Self> {
        let signature = &item.sig;
        let is_public = matches!(item.vis, Visibility::Public(_));
        let Some(receiver) = Receiver::of(signature).filter(|_| is_public && !options.has(SKIP))
        else {
            let why = "has no effect, since this function is not exposed; that takes a `pub fn` \
                       with `&self` or `&mut self`, and no `skip`";
            options.refuse(|key| key == INCUBATING || key == INTERNAL, why, errors);
            return None;
        };
        if !has_plain_form(signature) {
            let message = "a generic, `async` or `unsafe` method cannot be called by name; mark \
                           it `#[managed(skip)]`, or move it to another `impl` block";
            errors.at(&signature.ident, message);
            return None;
        }
        let typed = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(parameter) => Some(parameter),
            FnArg::Receiver(_) => None,
        });
        let parse = |(at, parameter)| errors.keep(Parameter::parse(parameter, at, &owner.ty));
        let parameters: Vec<_> = typed.enumerate().map(parse).collect();
        Some(Self {
            item: item.clone(),
            notes: Notes::of(&item.attrs),
            options,
            receiver,
            parameters: parameters.into_iter().collect::<Option<_>>()?,
            returns: Returns::of(signature, &owner.ident),
        })
    }
}
