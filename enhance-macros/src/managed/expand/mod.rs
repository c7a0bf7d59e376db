//! Generates the impls for a [`ManagedType`]. Nothing here can fail.

mod converted;
mod enums;
mod facts;
mod like_serde;
mod parts;
mod property;
mod structs;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Generics;

use self::parts::{BlankValue, TypeParts};
use super::ast::{Body, Field, ManagedType};
use super::bounds::bounded_generics;
use super::missing_methods;
use crate::common::generics::with_bounds;
use crate::common::handle::Handle;
use crate::common::spans::generated_at;

pub fn expand(managed: &ManagedType<'_>, is_enhanced: bool) -> TokenStream {
    let generics = bounded_generics(managed);
    let mut handle_declaration = None;
    let mut parts = match &managed.body {
        Body::Struct(fields) => {
            let handle = Handle {
                visibility: managed.visibility,
                ident: &managed.ident,
                subject: &managed.self_type,
                generics: &managed.generics,
            };
            handle_declaration = Some(handle.declaration(&managed.crate_path));
            let mut impls = handle.impls(&generics, &quote!(__e::ElementType::of_struct::<Self>()));
            if !is_enhanced {
                impls.extend(missing_methods::setters(managed, fields));
                impls.extend(missing_methods::set_methods(managed, fields));
            }
            let mut parts = TypeParts { impls, ..structs::with_named_fields(fields) };
            if managed.options.shorthand.is_some() {
                parts.role = quote!(__e::Shorthand<Self>);
            }
            parts
        }
        Body::Newtype { field, skipped } => structs::newtype(field, skipped),
        Body::Choice(variants) => enums::choice(managed, &generics, variants),
        Body::Enum(variants) => enums::with_data(managed, variants),
        Body::Converted { unit_variant } => converted::converted(managed, unit_variant.as_ref()),
        // The impls are still generated, so that uses of the type cause no further errors.
        Body::Unsupported => {
            TypeParts::scalar(quote!(__e::Shape::Opaque), BlankValue::unreachable())
        }
    };
    if managed.options.default.is_present() {
        // If the type has no `Default`, the compiler's error points at the option.
        let self_type = Ident::new("Self", generated_at(managed.options.default.span()));
        parts.blank = BlankValue::always(quote!(<#self_type as __e::Default>::default()));
    }
    if let Some(blank) = like_serde::blank_struct(managed) {
        parts.blank = BlankValue::always(blank);
    }
    let impls = managed.crate_path.with_support_in_scope(impls(managed, &generics, parts));
    quote!(#handle_declaration #impls)
}

fn impls(managed: &ManagedType<'_>, generics: &Generics, parts: TypeParts) -> TokenStream {
    let TypeParts { shape, role, blank, argument_methods, impls } = parts;
    let self_type = &managed.self_type;
    let (parameters, _, where_clause) = generics.split_for_impl();
    let blank_where_clause = with_bounds(generics, blank.condition).where_clause;
    let blank = blank.expr;
    let rust_type = rust_type(managed);
    let about = about(managed);
    // With `#[inline]`, the compiler generates machine code only for the functions that are used.
    quote! {
        use __e::NotEnhanced as _;
        impl #parameters __e::Managed for #self_type #where_clause {
            #[inline]
            fn schema() -> &'static __e::Schema {
                const { &__e::Schema { rust: #rust_type, shape: #shape, about: &#about } }
            }
        }
        impl #parameters __e::Field for #self_type #where_clause {
            type Role = #role;
            type Final = Self;
            #[inline]
            fn field_schema() -> &'static __e::Schema { <Self as __e::Managed>::schema() }
        }
        impl #parameters __e::Blank for #self_type #blank_where_clause {
            #[inline]
            fn blank() -> Self { #blank }
        }
        impl #parameters __e::Argument for #self_type #where_clause {
            #[inline]
            fn into_data(self, _: &__e::Origin) -> __e::Data { __e::typed(self) }
            #argument_methods
        }
        #impls
    }
}

/// An expression for the schema's `RustType`.
fn rust_type(managed: &ManagedType<'_>) -> TokenStream {
    let rust_type = quote!(__e::RustType::of::<Self>());
    match &managed.options.rename {
        Some(name) => quote!(__e::RustType { full_name: || #name, ..#rust_type }),
        None => rust_type,
    }
}

/// An expression for the schema's `About`, which holds the options of the type itself.
fn about(managed: &ManagedType<'_>) -> TokenStream {
    let options = &managed.options;
    let notes = managed.notes.expand(options.incubating.is_present());
    // `#[enhance]` defines the two `Self::__` constants as inherent ones. Without it, they resolve
    // to the empty defaults of the trait `NotEnhanced`. So neither macro needs to see the other.
    let base = quote!(__e::about(#notes, Self::__ENHANCEMENTS, Self::__ENHANCED_METHODS));

    // Only what differs from `base` is written out, which keeps the expansion small.
    let mut overrides = TokenStream::new();
    if options.default.is_present() {
        overrides.extend(quote!(starts_from_default: true,));
    }
    if let Some(check) = &options.validate {
        let validator = property::validator(&check.0, &quote!(Self));
        overrides.extend(quote!(validate: __e::Some(#validator),));
    }
    let is_skipped = |field: &Field<'_>| field.options.skip.is_present();
    let has_skipped_fields = match &managed.body {
        Body::Struct(fields) => fields.iter().any(is_skipped),
        Body::Newtype { skipped, .. } => !skipped.is_empty(),
        Body::Enum(variants) => {
            variants.iter().flat_map(|variant| variant.fields()).any(is_skipped)
        }
        _ => false,
    };
    if has_skipped_fields {
        overrides.extend(quote!(has_skipped_fields: true,));
    }
    if !options.retired.is_empty() {
        let retired = &options.retired;
        overrides.extend(quote!(retired: &[#(#retired),*],));
    }
    if let Some(key) = &options.shorthand {
        overrides.extend(quote!(shorthand: __e::Some(#key),));
    }
    if options.replace.is_present() {
        overrides.extend(quote!(replace: true,));
    }
    overrides.extend(managed.serde.as_ref().map(like_serde::rules));
    if overrides.is_empty() { base } else { quote!(__e::About { #overrides ..#base }) }
}
