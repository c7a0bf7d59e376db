//! Stubs for the methods that a struct has not opted into, so that the error for a call names the
//! option:
//!
//! ```text
//! impl<'dsl> JobDsl<'dsl> where Job: __e::EnhancedWithSetters<'dsl> {
//!     pub fn set_port(&self) {}
//! }
//! ```
//!
//! Nothing implements the trait. Method lookup therefore skips the stubs, and they neither hide nor
//! clash with a real method of the same name. If it finds none, rustc shows the trait.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{Attribute, Member};

use super::ast::{Field, ManagedType, properties};
use crate::common::generics::with_bounds;
use crate::common::handle;
use crate::common::spans::generated_ident;

/// Whether the item has an `#[enhance]`, which then emits the stubs that it needs.
pub fn is_enhanced(attributes: &[Attribute]) -> bool {
    let mut names = attributes.iter().filter_map(|attribute| attribute.path().segments.last());
    names.any(|name| name.ident == "enhance" || name.ident == "__enhance")
}

/// Stubs for each `set_x`.
pub fn setters(managed: &ManagedType<'_>, fields: &[Field<'_>]) -> TokenStream {
    stubs(managed, fields, &quote!(EnhancedWithSetters), |field| format_ident!("set_{}", field))
}

/// Stubs for each `x`.
pub fn set_methods(managed: &ManagedType<'_>, fields: &[Field<'_>]) -> TokenStream {
    stubs(managed, fields, &quote!(EnhancedWithSetMethods), Ident::clone)
}

fn stubs(
    managed: &ManagedType<'_>,
    fields: &[Field<'_>],
    unimplemented_trait: &TokenStream,
    method_name: fn(&Ident) -> Ident,
) -> TokenStream {
    let Some(first) = properties(fields).next() else { return TokenStream::new() };
    let names = properties(fields).filter_map(|field| match &field.member {
        Member::Named(ident) => Some(generated_ident(&method_name(ident))),
        Member::Unnamed(_) => None,
    });
    let handle = handle::name(&managed.ident);
    let self_type = &managed.self_type;
    let condition = quote!(#self_type: __e::#unimplemented_trait<'dsl>);
    let generics = with_bounds(&handle::generics(&managed.generics), Some(condition));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    // If this type had the derive's span, rustc would advise implementing the trait by hand.
    let handle_type = quote!(#handle #arguments).into_iter().map(|mut tree| {
        tree.set_span(tree.span().resolved_at(first.written_type.span()));
        tree
    });
    quote! {
        #[doc(hidden)]
        impl #parameters #(#handle_type)* #where_clause { #(pub fn #names(&self) {})* }
    }
}
