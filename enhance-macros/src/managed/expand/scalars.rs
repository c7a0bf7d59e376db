//! Types that are converted as a whole.

use proc_macro2::Ident;
use quote::{quote, quote_spanned};

use super::{Blank, Parts};
use crate::common::tokens::generated_at;
use crate::managed::ast::Input;
use crate::managed::keys::{FROM_STR, WITH};

pub fn converted(input: &Input<'_>, unit: Option<&Ident>) -> Parts {
    let (shape, blank) = if let Some(converter) = input.options.ty(WITH) {
        let placeholder = quote!(<#converter as __e::Placeholder>::placeholder());
        let condition = quote!(#converter: __e::Placeholder<Target = Self>);
        (
            quote!(__e::converted_shape::<Self, #converter>()),
            Blank::provided(&condition, placeholder),
        )
    } else {
        let span = generated_at(input.options.word(FROM_STR).unwrap_or(&input.ident).span());
        let blank = Blank::provided(&quote!(Self: __e::Default), quote!(__e::Default::default()));
        (quote_spanned!(span=> <Self as __e::Textual>::SHAPE), blank)
    };
    let ident = &input.ident;
    Parts::written(shape, unit.map_or(blank, |unit| Blank::always(quote!(#ident::#unit {}))))
}

/// For a type that was refused, so that its uses raise no further errors. It never runs.
pub fn stand_in() -> Parts {
    Parts::written(quote!(__e::Shape::Opaque), Blank::always(quote!(__e::mismatch())))
}
