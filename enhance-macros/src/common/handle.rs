//! Generates a *handle*: the type `ArchiveDsl` through which an `Archive` is configured. The struct
//! or trait that a handle configures is its *subject*.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Generics, Visibility, parse_quote};

use super::crate_path::CratePath;
use super::spans::generated_at;

/// `ArchiveDsl` for `Archive`.
pub fn name(subject: &Ident) -> Ident {
    format_ident!("{}Dsl", subject, span = generated_at(subject.span()))
}

/// The handle's generics: the lifetime `'dsl`, then those of the subject.
pub fn generics(subject: &Generics) -> Generics {
    let mut generics = subject.clone();
    generics.params.insert(0, parse_quote!('dsl));
    generics
}

/// The name of the marker for `method`; see [`multi_parameter_marker`].
pub fn multi_parameter_marker_name(method: &Ident) -> Ident {
    format_ident!("__several_{}", method, span = Span::call_site())
}

/// A hidden, empty method that marks `method` as having two or more parameters.
///
/// In `model!`, `x(a, b)` is either one call of such a method or two additions to a collection.
/// The generated code tells them apart by whether the handle has this marker.
pub fn multi_parameter_marker(
    method: &Ident,
    parameter_count: usize,
    attributes: &TokenStream,
) -> Option<TokenStream> {
    if parameter_count < 2 {
        return None;
    }
    let marker = multi_parameter_marker_name(method);
    Some(quote!(#attributes #[doc(hidden)] pub fn #marker(&mut self) {}))
}

/// A handle to generate.
pub struct Handle<'a> {
    pub visibility: &'a Visibility,
    /// The name of the struct or the trait.
    pub ident: &'a Ident,
    /// The subject as a type, such as `Archive<T>` or `dyn Task`.
    pub subject: &'a TokenStream,
    /// The subject's generics as they were declared.
    pub generics: &'a Generics,
}

impl Handle<'_> {
    /// The handle's struct. Users name it, so it goes in their module, where `__e` is not in scope.
    pub fn declaration(&self, crate_path: &CratePath) -> TokenStream {
        let Self { visibility, ident, subject, .. } = self;
        let name = name(ident);
        let generics = generics(self.generics);
        let where_clause = &generics.where_clause;
        let support = crate_path.support_module();
        let marker = self.is_generic().then(|| quote!(#support::PhantomData<fn() -> #subject>));
        let docs = format!("The handle that configures [`{ident}`], and derefs to it for reading.");
        quote! {
            #[doc = #docs]
            #visibility struct #name #generics (#support::Cursor<'dsl>, #marker) #where_clause;
        }
    }

    /// The impls that connect the handle and its subject. `bounded` is the subject's generics with
    /// the bounds under which it is managed. `element_type` is an expression for its `ElementType`.
    pub fn impls(&self, bounded: &Generics, element_type: &TokenStream) -> TokenStream {
        let name = name(self.ident);
        let subject = self.subject;
        let (subject_parameters, _, where_clause) = bounded.split_for_impl();
        let handle_generics = generics(bounded);
        let (parameters, arguments, _) = handle_generics.split_for_impl();
        let marker = self.is_generic().then(|| quote!(__e::PhantomData));
        quote! {
            impl #subject_parameters __e::Configurable for #subject #where_clause {
                type Dsl<'dsl> = #name #arguments;
                const TYPE: __e::ElementType = #element_type;
                #[inline]
                fn handle(__cursor: __e::Cursor<'_>) -> Self::Dsl<'_> { #name(__cursor, #marker) }
            }
            impl #subject_parameters __e::Element for #subject #where_clause {}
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
