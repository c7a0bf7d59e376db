//! Enums, with and without data. Variants are reached through the enum's name, since
//! `Self::Role` could also be an associated type.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::Generics;

use super::{Blank, Parts, property};
use crate::common::tokens::optional;
use crate::managed::ast::{Input, Payload, Variant, properties};
use crate::managed::keys::{ALIAS, INCUBATING, TAG};

pub fn choice(input: &Input<'_>, generics: &Generics, variants: &[Variant<'_>]) -> Parts {
    let (ident, own) = (&input.ident, &input.own_type);
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (table, position) = (table(ident, variants), position(ident, variants, &quote!(self)));
    let positions = (0..variants.len()).map(Literal::usize_unsuffixed);
    let names = variants.iter().map(|variant| &variant.ident);
    let impls = quote! {
        impl #parameters __e::Choice for #own #where_clause {
            const VARIANTS: &'static [__e::Variant] = #table;
            fn position(&self) -> __e::usize { #position }
            fn at(__at: __e::usize) -> Self {
                match __at { #(#positions => #ident::#names {},)* _ => __e::mismatch() }
            }
        }
    };
    let argument = quote! {
        fn as_raw(&self) -> __e::Option<__e::Raw<'_>> {
            __e::Some(__e::Raw::Text(__e::Choice::name(self)))
        }
    };
    let parts = Parts::written(quote!(__e::choice_shape::<Self>()), blank(ident, variants));
    Parts { argument, impls, ..parts }
}

pub fn with_data(input: &Input<'_>, variants: &[Variant<'_>]) -> Parts {
    let ident = &input.ident;
    let (table, tag) = (table(ident, variants), optional(input.options.text(TAG)));
    let current = position(ident, variants, &quote!(__e::cast::<Self>(__value)));
    let arms = variants.iter().flat_map(|variant| {
        properties(variant.fields()).enumerate().map(|(at, field)| {
            let (variant, member, at) =
                (&variant.ident, &field.member, Literal::usize_unsuffixed(at));
            quote!((#ident::#variant { #member: __field, .. }, #at) => __field,)
        })
    });
    let arms = quote!({ #(#arms)* _ => __e::mismatch() });
    let shape = quote! {
        __e::Shape::Enum(__e::Enum {
            variants: #table,
            tag: #tag,
            current: |__value| #current,
            access: __e::Access {
                field: |__value, __at| match (__e::cast::<Self>(__value), __at) #arms,
                field_mut: |__value, __at| match (__e::cast_mut::<Self>(__value), __at) #arms,
            },
        })
    };
    Parts::written(shape, blank(ident, variants))
}

fn position(ident: &Ident, variants: &[Variant<'_>], value: &TokenStream) -> TokenStream {
    let positions = (0..variants.len()).map(Literal::usize_unsuffixed);
    let names = variants.iter().map(|variant| &variant.ident);
    quote!(match #value { #(#ident::#names { .. } => #positions,)* })
}

fn table(ident: &Ident, variants: &[Variant<'_>]) -> TokenStream {
    let entries = variants.iter().map(|variant| {
        let (name, is_default) = (&variant.name.text, variant.is_default);
        let aliases = variant.options.texts(ALIAS);
        let notes = variant.notes.expand(variant.options.has(INCUBATING));
        let (properties, form) = (property::table(variant.fields()), form(ident, variant));
        quote! {
            __e::Variant {
                name: #name,
                aliases: &[#(#aliases),*],
                notes: #notes,
                is_default: #is_default,
                properties: #properties,
                form: __e::VariantForm::#form,
            }
        }
    });
    quote!(&[#(#entries),*])
}

fn form(ident: &Ident, variant: &Variant<'_>) -> TokenStream {
    let (name, blank) = (&variant.ident, blank_variant(ident, variant));
    match &variant.payload {
        Payload::Unit => quote!(Unit(|| __e::boxed::<Self>(#blank))),
        Payload::Record(_) => quote!(Struct(|| __e::boxed::<Self>(#blank))),
        Payload::Newtype(_) => {
            quote!(Newtype(|__inner| __e::boxed::<Self>(#ident::#name(__e::unbox(__inner)))))
        }
    }
}

fn blank_variant(ident: &Ident, variant: &Variant<'_>) -> TokenStream {
    let (name, blanks) = (&variant.ident, property::blanks(variant.fields()));
    quote!(#ident::#name { #blanks })
}

/// The default variant, or else the placeholder that is surest to exist.
fn blank(ident: &Ident, variants: &[Variant<'_>]) -> Blank {
    let doubt = |variant: &&Variant<'_>| match &variant.payload {
        _ if variant.is_default => 0,
        Payload::Unit => 1,
        Payload::Record(_) => 2,
        Payload::Newtype(field) if !field.is_recursive && field.converter().is_none() => 3,
        Payload::Newtype(_) => 4,
    };
    let Some(variant) = variants.iter().min_by_key(doubt) else {
        return Blank::always(quote!(__e::mismatch()));
    };
    match &variant.payload {
        Payload::Newtype(field) if !variant.is_default => {
            let (name, ty) = (&variant.ident, &field.ty);
            Blank::provided(&quote!(#ty: __e::Blank), quote!(#ident::#name(__e::Blank::blank())))
        }
        _ => Blank::always(blank_variant(ident, variant)),
    }
}
