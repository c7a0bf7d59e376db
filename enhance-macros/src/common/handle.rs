//! The handle of a struct or of an enhanced trait.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Generics, Visibility, parse_quote};

use super::CratePath;
use super::tokens::generated_at;

/// `ArchiveDsl` for `Archive`.
pub fn name(subject: &Ident) -> Ident {
    format_ident!("{}Dsl", subject, span = generated_at(subject.span()))
}

/// The subject's generics, after the handle's own lifetime.
pub fn generics(subject: &Generics) -> Generics {
    let mut generics = subject.clone();
    generics.params.insert(0, parse_quote!('dsl));
    generics
}

/// Marks a handle's method that has `parameters` of two or more. By it, `model!` tells the
/// arguments of `x(a, b)` from a collection's elements.
pub fn several_marker(
    method: &Ident,
    parameters: usize,
    attributes: &TokenStream,
) -> Option<TokenStream> {
    let marker = format_ident!("__several_{}", method, span = Span::call_site());
    (parameters > 1).then(|| quote!(#attributes #[doc(hidden)] pub fn #marker(&mut self) {}))
}

/// A handle to generate.
pub struct Handle<'a> {
    pub visibility: &'a Visibility,
    /// The name of the struct or the trait.
    pub ident: &'a Ident,
    /// The type that is configured.
    pub subject: &'a TokenStream,
    /// The subject's generics as they were declared.
    pub generics: &'a Generics,
}

impl Handle<'_> {
    /// The struct, which stands beside its subject.
    pub fn declaration(&self, library: &CratePath) -> TokenStream {
        let Self { visibility, ident, subject, .. } = self;
        let (name, generics, support) = (name(ident), generics(self.generics), library.support());
        let where_clause = &generics.where_clause;
        let marker = self.is_generic().then(|| quote!(#support::PhantomData<fn() -> #subject>));
        let docs = format!("The handle that configures [`{ident}`], and derefs to it for reading.");
        quote! {
            #[doc = #docs]
            #visibility struct #name #generics (#support::Cursor<'dsl>, #marker) #where_clause;
        }
    }

    /// The impls that make it a handle, under the `bounded` generics. `element_type` describes the
    /// subject as an element of a container.
    pub fn impls(&self, bounded: &Generics, element_type: &TokenStream) -> TokenStream {
        let (name, subject, own) = (name(self.ident), self.subject, generics(bounded));
        let (subject_parameters, _, where_clause) = bounded.split_for_impl();
        let (parameters, arguments, _) = own.split_for_impl();
        let marker = self.is_generic().then(|| quote!(__e::PhantomData));
        quote! {
            impl #subject_parameters __e::Configurable for #subject #where_clause {
                type Dsl<'dsl> = #name #arguments;
                #[inline]
                fn handle(__cursor: __e::Cursor<'_>) -> Self::Dsl<'_> { #name(__cursor, #marker) }
            }
            impl #subject_parameters __e::Element for #subject #where_clause {
                const TYPE: __e::ElementType = #element_type;
            }
            impl #parameters __e::Handle for #name #arguments #where_clause {
                type Subject = #subject;
                #[inline]
                fn __cursor(&self) -> &__e::Cursor<'_> { &self.0 }
                #[inline]
                fn __cursor_mut(&mut self) -> __e::Cursor<'_> { self.0.reborrow() }
            }
            impl #parameters __e::Deref for #name #arguments #where_clause {
                type Target = #subject;
                #[inline]
                fn deref(&self) -> &Self::Target { self.0.subject::<#subject>() }
            }
        }
    }

    fn is_generic(&self) -> bool {
        !self.generics.params.is_empty()
    }
}
