//! What `like_serde` adds to the expansion.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::managed::ast::{Body, Field, ManagedType};
use crate::managed::like_serde::{SerdeDefault, SerdeType};

/// The field `like_serde` of the schema's `About`.
pub fn rules(serde: &SerdeType) -> TokenStream {
    let SerdeType { denies_unknown_keys, unit_is_null, .. } = serde;
    quote! {
        like_serde: __e::Some(__e::SerdeRules {
            denies_unknown_keys: #denies_unknown_keys,
            unit_is_null: #unit_is_null,
        }),
    }
}

/// The blank value of a struct that has serde's `default`. A skipped field keeps that value, unless
/// it has a default of its own.
pub fn blank_struct(managed: &ManagedType<'_>) -> Option<TokenStream> {
    let (whole, _) = managed.serde.as_ref()?.default.as_ref()?;
    let Body::Struct(fields) = &managed.body else { return None };
    let mut assignments = TokenStream::new();
    for field in fields.iter().filter(|field| field.options.skip.is_present()) {
        if let Some(SerdeDefault { expr, .. }) =
            field.serde.default.as_ref().filter(|default| default.is_own())
        {
            let member = &field.member;
            assignments.extend(quote!(__blank.#member = #expr;));
        }
    }
    if assignments.is_empty() {
        return Some(whole.clone());
    }
    Some(quote!({ let mut __blank: Self = #whole; #assignments __blank }))
}

/// An expression for the runtime's `DefaultValue`. `schema` is the function for the field's schema.
pub fn default_value(
    field: &Field<'_>,
    default: &SerdeDefault,
    schema: &TokenStream,
) -> TokenStream {
    let SerdeDefault { expr, text, span, .. } = default;
    let ty = &field.ty;
    // The functions are `#[track_caller]`. With this span, the default's origin is the attribute.
    let item = if field.options.flatten.is_present() {
        quote_spanned!(*span=> __e::flattened_default::<#ty>(#expr, #schema()))
    } else {
        quote_spanned!(*span=> __e::exact_default::<#ty>(#expr, #schema()))
    };
    quote!(__e::DefaultValue { text: #text, make: || #item })
}
