//! The `#[serde]` attributes of a type and of its variants.

use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Data, DataEnum, DeriveInput, Fields, LitStr};

use super::attributes::SerdeOptions;
use crate::common::errors::Errors;
use crate::managed::options::{TypeOptions, VariantOptions};

const CONVERT_WHOLE: &str =
    "read the type with `#[managed(from_str)]` or `#[managed(with = Converter)]`";

#[derive(Default)]
pub struct SerdeType {
    /// An expression for the value from which missing fields are taken, and its text.
    pub default: Option<(TokenStream, String)>,
    pub rename_all_fields: Option<LitStr>,
    pub is_transparent: bool,
    pub denies_unknown_keys: bool,
    pub unit_is_null: bool,
}

/// Returns `None` for a type without `like_serde`.
pub fn read_type(
    item: &DeriveInput,
    options: &mut TypeOptions,
    errors: &mut Errors,
) -> Option<SerdeType> {
    if !options.like_serde.is_present() {
        return None;
    }
    if options.from_str.is_present() || options.with.is_some() {
        return Some(SerdeType::default());
    }
    let has_own_tagging = options.tag.is_some() || options.untagged.is_present();
    let has_own_shapes = options.untagged.is_present() || options.shorthand.is_some();
    let mut serde = SerdeOptions::of(&item.attrs, errors);
    options.rename = options.rename.take().or(serde.take_value("rename"));
    options.rename_all = options.rename_all.take().or(serde.take_value("rename_all"));
    let mut read = SerdeType {
        default: read_default(item, &mut serde, options, errors),
        rename_all_fields: serde.take_value("rename_all_fields"),
        is_transparent: serde.take("transparent").is_some(),
        denies_unknown_keys: serde.take("deny_unknown_fields").is_some(),
        unit_is_null: false,
    };

    // On a struct, serde only writes the tag.
    let tag = serde.take_value("tag");
    let is_untagged = serde.take("untagged").is_some();
    if let Data::Enum(data) = &item.data
        && !has_own_tagging
    {
        read.unit_is_null = is_untagged;
        if is_untagged || has_untagged_variants(data, tag.is_some(), errors) {
            options.untagged = Flag::present();
        } else {
            options.tag = tag;
        }
    }

    for option in serde.into_rest() {
        match option.name.to_string().as_str() {
            "content" if has_own_tagging => {}
            "from" | "try_from" if has_own_shapes => {}
            "from" | "try_from" => {
                let advice = format!(
                    "{CONVERT_WHOLE}, or list its shapes with `#[managed(untagged)]` or \
                     `#[managed(shorthand = \"key\")]`"
                );
                option.reject(&advice, errors);
            }
            _ => option.reject(CONVERT_WHOLE, errors),
        }
    }
    Some(read)
}

fn read_default(
    item: &DeriveInput,
    serde: &mut SerdeOptions,
    options: &mut TypeOptions,
    errors: &mut Errors,
) -> Option<(TokenStream, String)> {
    let option = serde.take("default");
    if !matches!(&item.data, Data::Struct(data) if matches!(data.fields, Fields::Named(_))) {
        return None;
    }
    let span = match option {
        _ if options.default.is_present() => Span::call_site(),
        Some(option) => match (option.function(errors), option.value) {
            (Some(function), Some(text)) => {
                return Some((quote!(#function()), format!("{}()", text.value())));
            }
            _ => option.name.span(),
        },
        None => return None,
    };
    options.default = Flag::present();
    let self_type = quote_spanned!(span=> Self);
    Some((quote!(<#self_type as __e::Default>::default()), "Self::default()".to_owned()))
}

/// Whether the variants with data are each marked `untagged`, while unit variants keep their
/// names. That is what our `untagged` means. Any other mixture is reported.
fn has_untagged_variants(data: &DataEnum, has_tag: bool, errors: &mut Errors) -> bool {
    let mut marked = Vec::new();
    let mut is_supported = !has_tag;
    for variant in &data.variants {
        // `read_variant` reports the mistakes in these attributes.
        let option = SerdeOptions::of(&variant.attrs, &mut Errors::default()).take("untagged");
        is_supported &= option.is_some() != matches!(variant.fields, Fields::Unit);
        marked.extend(option);
    }
    for option in marked.iter().filter(|_| !is_supported) {
        let advice = "it must be on exactly the variants that have data, in an enum with no `tag`; \
                      mark the enum `#[managed(untagged)]`, or read it with \
                      `#[managed(with = Converter)]`";
        option.reject(advice, errors);
    }
    is_supported && !marked.is_empty()
}

/// Returns whether serde skips the variant.
pub fn read_variant(
    variant: &syn::Variant,
    owner: &SerdeType,
    options: &mut VariantOptions,
    errors: &mut Errors,
) -> bool {
    let mut serde = SerdeOptions::of(&variant.attrs, errors);
    options.rename = options.rename.take().or(serde.take_value("rename"));
    let case = serde.take_value("rename_all").or(owner.rename_all_fields.clone());
    options.rename_all = options.rename_all.take().or(case);
    options.alias.extend(std::iter::from_fn(|| serde.take_value("alias")));
    serde.take("untagged");
    let is_skipped = serde.take_skip().is_some();
    for option in serde.into_rest().iter().filter(|_| !is_skipped) {
        let advice = match option.name.to_string().as_str() {
            "other" => {
                "to keep an unknown name, give the variant a `String` and mark the enum \
                 `#[managed(untagged)]`; or read the enum with `#[managed(from_str)]`"
            }
            "with" | "deserialize_with" if variant.fields.iter().any(has_managed_attribute) => {
                continue;
            }
            "with" | "deserialize_with" => {
                "mark the variant's field `#[managed(from_str)]`, `#[managed(serde)]` or \
                 `#[managed(with = Converter)]`"
            }
            _ => CONVERT_WHOLE,
        };
        option.reject(advice, errors);
    }
    is_skipped
}

pub(super) fn has_managed_attribute(field: &syn::Field) -> bool {
    field.attrs.iter().any(|attribute| attribute.path().is_ident("managed"))
}
