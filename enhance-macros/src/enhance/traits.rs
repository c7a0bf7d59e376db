//! `#[enhance]` on a trait, which lets containers hold `dyn Trait`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, Generics, ItemTrait, TraitItem, TraitItemFn, parse_quote};

use super::methods::signature::{Receiver, Returns, carried_attributes, has_plain_form};
use crate::common::handle::{self, Handle};
use crate::common::tokens::{echo, mentions};
use crate::common::{CratePath, Errors, Notes};

pub fn expand(library: &CratePath, mut item: ItemTrait, errors: &mut Errors) -> TokenStream {
    if !check(library, &mut item, errors) {
        return quote!(#item);
    }
    let (ident, generics) = (&echo(&item.ident), &Generics::default());
    let subject = &quote!(dyn #ident);
    let handle = Handle { visibility: &item.vis, ident, subject, generics };
    let docs = Notes::of(&item.attrs).docs();
    let declaration = handle.declaration(library);
    let impls = handle.impls(generics, &quote!(__e::ElementType::of_trait::<Self>(#docs)));
    let name = handle::name(ident);
    let forwarded = item.items.iter().filter_map(|member| match member {
        TraitItem::Fn(method) => forward(ident, method),
        _ => None,
    });
    let impls = library.scoped(quote! {
        #impls
        impl __e::Readable for #subject {
            fn read(__value: &__e::Erased, __cast: __e::Option<__e::ErasedCast>) -> __e::Option<&Self> {
                __e::Cast::<Self>::read(__value, __cast)
            }
        }
        impl<__S: #ident> __e::Includes<__S> for #subject {
            fn upcast(__element: &__S) -> &Self { __element }
            fn upcast_mut(__element: &mut __S) -> &mut Self { __element }
        }
        impl #name<'_> { #(#forwarded)* }
    });
    let carried = carried_attributes(&item.attrs);
    quote!(#item #declaration #carried #impls)
}

/// Whether `dyn Trait` is one type that a handle can be made for.
fn check(library: &CratePath, item: &mut ItemTrait, errors: &mut Errors) -> bool {
    if item.supertraits.is_empty() {
        let message = format!("elements are managed values; write `trait {}: Managed`", item.ident);
        errors.at(&item.ident, message);
        let support = library.support();
        item.supertraits.push(parse_quote!(#support::Managed));
    }
    let mut is_one_type = item.generics.params.is_empty();
    if !is_one_type {
        errors.at(&item.generics, "an enhanced trait cannot be generic; remove the parameters");
    }
    for member in &item.items {
        if let TraitItem::Type(associated) = member
            && !mentions(&associated.generics.where_clause, |word| word == "Sized")
        {
            let message = "elements of one container could not differ in this type; remove it, or \
                           add `where Self: Sized`";
            errors.at(&associated.ident, message);
            is_one_type = false;
        }
    }
    is_one_type
}

/// A `&mut self` method on the handle. The others are reached through `Deref`.
fn forward(owner: &Ident, method: &TraitItemFn) -> Option<TokenStream> {
    let signature = &method.sig;
    let returns = Returns::of(signature, owner);
    let is_for_sized = mentions(&signature.generics.where_clause, |word| word == "Sized");
    if Receiver::of(signature)? != Receiver::Mutable || is_for_sized || !has_plain_form(signature) {
        return None;
    }
    let types = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(&parameter.ty),
        FnArg::Receiver(_) => None,
    });
    let types: Vec<_> = types.collect();
    let names: Vec<_> = (0..types.len()).map(|at| format_ident!("__argument{at}")).collect();
    let (name, output) = (echo(&signature.ident), &signature.output);
    let call = quote! {
        <dyn #owner as #owner>::#name(__e::as_trait::<dyn #owner>(__value, __cast), #(#names),*)
    };
    let mutate = |body| quote!(self.0.mutate(&__e::Origin::caller(), |__value, __cast| #body));
    let (output, body) = match returns {
        Returns::Nothing | Returns::Borrowed => {
            let run = mutate(quote!({ let _ = #call; }));
            (quote!(-> &mut Self), quote!(#run; self))
        }
        Returns::Outcome | Returns::Value => (quote!(#output), mutate(call)),
    };
    let notes = Notes::of(&method.attrs)
        .repeated(owner, &format!("Calls [`{owner}::{name}`] on the element."));
    let carried = carried_attributes(&method.attrs);
    let (parameters, _, where_clause) = signature.generics.split_for_impl();
    let marker = handle::several_marker(&name, names.len(), &carried);
    Some(quote! {
        #marker
        #notes #carried #[track_caller]
        pub fn #name #parameters(&mut self, #(#names: #types),*) #output #where_clause { #body }
    })
}
