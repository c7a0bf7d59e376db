//! `#[enhance]` on a trait, which lets containers hold `dyn Trait`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Generics, ItemTrait, TraitItem, TraitItemFn, parse_quote};

use super::options::EnhanceTraitOptions;
use super::signature::{Receiver, Returns, can_be_forwarded, inherited_attributes};
use crate::common::errors::Errors;
use crate::common::handle::{self, Handle};
use crate::common::notes::Notes;
use crate::common::spans::generated_ident;
use crate::common::syntax::typed_parameters;
use crate::common::tokens::mentions;

pub fn expand(
    options: &EnhanceTraitOptions,
    mut item: ItemTrait,
    errors: &mut Errors,
) -> TokenStream {
    let crate_path = &options.crate_path;
    if item.supertraits.is_empty() {
        let message = format!("elements are managed values; write `trait {}: Managed`", item.ident);
        errors.at(&item.ident, message);
        // Add the supertrait, so that the generated impls cause no further errors.
        let support = crate_path.support_module();
        item.supertraits.push(parse_quote!(#support::Managed));
    }
    if !check_dyn_is_one_type(&item, errors) {
        return quote!(#item);
    }

    let ident = &generated_ident(&item.ident);
    let subject = &quote!(dyn #ident);
    let generics = &Generics::default();
    let handle = Handle { visibility: &item.vis, ident, subject, generics };
    let handle_name = handle::name(ident);
    let handle_declaration = handle.declaration(crate_path);
    let docs = Notes::of(&item.attrs).docs();
    let handle_impls = handle.impls(generics, &quote!(__e::ElementType::of_trait::<Self>(#docs)));
    let methods = item.items.iter().filter_map(|member| match member {
        TraitItem::Fn(method) => forwarding_method(ident, method),
        _ => None,
    });
    let impls = crate_path.with_support_in_scope(quote! {
        #handle_impls
        impl __e::Readable for #subject {
            fn read<'__a>(__value: &'__a __e::Erased, __cast: __e::Option<&__e::CastChain>) -> __e::Option<&'__a Self> {
                __e::Cast::<Self>::read(__value, __cast)
            }
        }
        impl<__S: #ident> __e::Includes<__S> for #subject {
            fn upcast(__element: &__S) -> &Self { __element }
            fn upcast_mut(__element: &mut __S) -> &mut Self { __element }
        }
        impl<__T: ?::core::marker::Sized> __e::Selects<__T> for #subject {}
        impl #handle_name<'_> { #(#methods)* }
    });
    let inherited = inherited_attributes(&item.attrs);
    quote!(#item #handle_declaration #inherited #impls)
}

/// A handle is for one type, so `dyn Trait` must need no arguments, unlike `dyn Trait<T>` or
/// `dyn Trait<Output = T>`. Returns `false` after it has reported that it does.
fn check_dyn_is_one_type(item: &ItemTrait, errors: &mut Errors) -> bool {
    let mut is_one_type = true;
    if !item.generics.params.is_empty() {
        errors.at(&item.generics, "an enhanced trait cannot be generic; remove the parameters");
        is_one_type = false;
    }
    for member in &item.items {
        if let TraitItem::Type(associated) = member
            && !requires_sized(&associated.generics)
        {
            let message = "elements of one container could not differ in this type; remove it, or \
                           add `where Self: Sized`";
            errors.at(&associated.ident, message);
            is_one_type = false;
        }
    }
    is_one_type
}

/// Whether a member has `where Self: Sized`, and so is not part of `dyn Trait`.
fn requires_sized(generics: &Generics) -> bool {
    mentions(&generics.where_clause, |ident| ident == "Sized")
}

/// The handle's version of a `&mut self` method. A `&self` method is reached through `Deref`.
fn forwarding_method(owner: &Ident, method: &TraitItemFn) -> Option<TokenStream> {
    let signature = &method.sig;
    if Receiver::of(signature) != Some(Receiver::Mutable)
        || requires_sized(&signature.generics)
        || !can_be_forwarded(signature)
    {
        return None;
    }
    let name = generated_ident(&signature.ident);
    let types: Vec<_> = typed_parameters(signature).map(|parameter| &parameter.ty).collect();
    let arguments: Vec<_> =
        (0..types.len()).map(|index| format_ident!("__argument{index}")).collect();
    let call = quote! {
        <dyn #owner as #owner>::#name(__e::as_trait::<dyn #owner>(__value, __cast), #(#arguments),*)
    };
    let mutate = |body| quote!(self.0.mutate(&__e::Origin::caller(), |__value, __cast| #body));
    let (output, body) = match Returns::of(signature, owner) {
        // A borrow cannot leave the closure, so the handle is returned for chaining instead.
        Returns::Nothing | Returns::Borrowed => {
            let mutation = mutate(quote!({ let _ = #call; }));
            (quote!(-> &mut Self), quote!(#mutation; self))
        }
        Returns::NothingOrError | Returns::Value => {
            let output = &signature.output;
            (quote!(#output), mutate(call))
        }
    };
    let notes = Notes::of(&method.attrs)
        .attributes_for_handle(owner, &format!("Calls [`{owner}::{name}`] on the element."));
    let inherited = inherited_attributes(&method.attrs);
    let (lifetimes, _, where_clause) = signature.generics.split_for_impl();
    let marker = handle::multi_parameter_marker(&name, arguments.len(), &inherited);
    Some(quote! {
        #marker
        #notes #inherited #[track_caller]
        pub fn #name #lifetimes(&mut self, #(#arguments: #types),*) #output #where_clause { #body }
    })
}
