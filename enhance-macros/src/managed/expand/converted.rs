//! Types that `from_str` or `with` converts as a whole.

use proc_macro2::Ident;
use quote::{quote, quote_spanned};

use super::parts::{BlankValue, TypeParts};
use crate::common::spans::generated_at;
use crate::managed::ast::ManagedType;

pub fn converted(managed: &ManagedType<'_>, unit_variant: Option<&Ident>) -> TypeParts {
    let options = &managed.options;
    let shape = match &options.with {
        Some(converter) => quote!(__e::converted_shape::<Self, #converter>()),
        // If `FromStr` or `Display` is missing, the compiler's error points at the option.
        None => {
            quote_spanned!(generated_at(options.from_str.span())=> <Self as __e::Textual>::SHAPE)
        }
    };
    let blank = if let Some(variant) = unit_variant {
        let ident = &managed.ident;
        BlankValue::always(quote!(#ident::#variant {}))
    } else if let Some(converter) = &options.with {
        BlankValue::only_if(
            &quote!(#converter: __e::Placeholder<Target = Self>),
            quote!(<#converter as __e::Placeholder>::placeholder()),
        )
    } else {
        BlankValue::only_if(&quote!(Self: __e::Default), quote!(__e::Default::default()))
    };
    TypeParts::scalar(shape, blank)
}
