//! `#[enhance(..)]` on a struct or an enum.
//!
//! An attribute macro sees an item before `cfg` and `cfg_attr` are resolved, but a derive sees it
//! afterwards. So the attribute only rewrites `#[enhance(coerce)]` to
//! `#[derive(Enhanced)] #[__enhance(coerce)]`, and that hidden derive does the work.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, DeriveInput, Meta};

use super::enhancements::Enhancements;
use super::options::EnhanceTypeOptions;
use super::setters;
use crate::common::crate_path::CRATE;
use crate::common::errors::Errors;
use crate::common::options::OptionList;
use crate::managed::ast::{Body, Field, ManagedType, keyed_properties};
use crate::managed::bounds::bounded_generics;
use crate::managed::missing_methods;
use crate::managed::options::COERCE;
use crate::managed::parse::managed_type;

/// The attribute macro. `attributes` are the other attributes of `item`.
pub fn add_hidden_derive(
    arguments: TokenStream,
    attributes: &[Attribute],
    item: &TokenStream,
) -> TokenStream {
    // If the item has several `#[enhance]`, the first adds the derive, which reads them all.
    if attributes.iter().any(|attribute| attribute.path().is_ident("__enhance")) {
        return item.clone();
    }
    // The derive reads the options again, and reports their errors.
    let ignored = &mut Errors::default();
    let options: EnhanceTypeOptions =
        OptionList::from_tokens(arguments.clone(), ignored).parse(ignored);
    let crate_path = options.crate_path.or_from_attributes(attributes);
    quote!(#[derive(#crate_path::bounds::Enhanced)] #[__enhance(#arguments)] #item)
}

/// The hidden derive.
pub fn expand_derive(input: TokenStream) -> TokenStream {
    let item = match syn::parse2::<DeriveInput>(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Errors::default();
    let list = read_options(&item.attrs, &mut errors);
    // `#[derive(Managed)]` reports the errors in `#[managed(..)]`.
    let managed = managed_type(&item, &mut Errors::default());
    let expansion = expand(&managed, list, &mut errors);
    quote!(#errors #expansion)
}

/// The options of every `#[enhance]` on the item.
fn read_options(attributes: &[Attribute], errors: &mut Errors) -> OptionList<EnhanceTypeOptions> {
    let mut list = OptionList::default();
    for attribute in attributes {
        if let Meta::List(arguments) = &attribute.meta
            && let Some(last) = arguments.path.segments.last()
            && (last.ident == "enhance" || last.ident == "__enhance")
        {
            list.read(arguments.tokens.clone(), errors);
        }
    }
    list
}

fn expand(
    managed: &ManagedType<'_>,
    mut list: OptionList<EnhanceTypeOptions>,
    errors: &mut Errors,
) -> TokenStream {
    let fields = match &managed.body {
        Body::Struct(fields) => Some(fields),
        Body::Unsupported => return TokenStream::new(),
        _ => {
            let reason = "needs a handle, which only a struct with properties has; only `coerce` \
                          applies here";
            list.reject_all_except(&[COERCE, CRATE], reason, errors);
            None
        }
    };
    let options = list.parse(errors);
    let has_handle = fields.is_some();
    let enhancements = if errors.is_empty() {
        Enhancements::from_options(&options, has_handle)
    } else {
        // We cannot know what a wrong option was meant to be. With everything enabled, no call
        // adds a "method not found" to that one error.
        Enhancements::all(has_handle)
    };

    let mut expansion = enhancement_impls(managed, &enhancements);
    if let Some(fields) = fields {
        if options.extensible.is_present() {
            check_reserved_names(fields, errors);
        }
        expansion.extend(setters::expand(managed, fields, &enhancements, errors));
        if !enhancements.setters {
            expansion.extend(missing_methods::setters(managed, fields));
        }
        if !enhancements.set_methods && !enhancements.actions {
            expansion.extend(missing_methods::set_methods(managed, fields));
        }
    }
    managed.crate_path.with_support_in_scope(expansion)
}

/// The impls through which the schema and the handle learn of the `enhancements`.
fn enhancement_impls(managed: &ManagedType<'_>, enhancements: &Enhancements) -> TokenStream {
    let Enhancements { setters, set_methods, actions, coerce, extensible } = enhancements;
    let self_type = &managed.self_type;
    let (parameters, _, where_clause) = managed.generics.split_for_impl();
    let extensible_impl = extensible
        .then(|| quote!(impl #parameters __e::Extensible for #self_type #where_clause {}));
    let managed_where_clause = bounded_generics(managed).where_clause;
    // `__IS_DERIVED` is never read. It gives a clear error if `#[derive(Managed)]` is missing.
    quote! {
        impl #parameters #self_type #where_clause {
            #[doc(hidden)]
            pub const __ENHANCEMENTS: __e::Enhancements =
                __e::Enhancements::new([#setters, #set_methods, #actions, #coerce, #extensible]);
        }
        impl #parameters #self_type #managed_where_clause {
            const __IS_DERIVED: __e::bool = <#self_type as __e::Derived>::YES;
        }
        #extensible_impl
    }
}

/// An extensible type has the built-in members `ext` and `extensions`.
fn check_reserved_names(fields: &[Field<'_>], errors: &mut Errors) {
    for field in keyed_properties(fields) {
        for alias in &field.options.alias {
            check_reserved_name(&alias.value(), alias.span(), errors);
        }
        check_reserved_name(&field.name.text, field.name.span, errors);
    }
}

fn check_reserved_name(name: &str, span: Span, errors: &mut Errors) {
    if name == "ext" || name == "extensions" {
        let message = format!(
            "an extensible type keeps the name `{name}` for itself; rename the field, or give it \
             another name with `#[managed(rename = \"..\")]`"
        );
        errors.at_span(span, message);
    }
}
