//! Enums, with and without data.
//!
//! Generated code writes a variant as `Kind::Role`, never as `Self::Role`, which could also mean
//! an associated type.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::Generics;

use super::parts::{BlankValue, TypeParts};
use super::property;
use crate::common::syntax::is_named;
use crate::managed::ast::{ManagedType, Payload, Variant, properties};

/// An enum without data or a tag, which is a scalar: the name of a variant.
pub fn choice(
    managed: &ManagedType<'_>,
    generics: &Generics,
    variants: &[Variant<'_>],
) -> TypeParts {
    let ManagedType { ident, self_type, .. } = managed;
    let (parameters, _, where_clause) = generics.split_for_impl();
    let table = variant_table(ident, variants);
    let current_index = variant_index(ident, variants, &quote!(self));
    let indexes = (0..variants.len()).map(Literal::usize_unsuffixed);
    let names = variants.iter().map(|variant| &variant.ident);
    let impls = quote! {
        impl #parameters __e::Choice for #self_type #where_clause {
            const VARIANTS: &'static [__e::Variant] = #table;
            fn position(&self) -> __e::usize { #current_index }
            fn at(__at: __e::usize) -> Self {
                match __at { #(#indexes => #ident::#names {},)* _ => __e::mismatch() }
            }
        }
    };
    let argument_methods = quote! {
        fn as_raw(&self) -> __e::Option<__e::Raw<'_>> {
            __e::Some(__e::Raw::Text(__e::Choice::name(self)))
        }
    };
    let shape = quote!(__e::choice_shape::<Self>());
    TypeParts { argument_methods, impls, ..TypeParts::scalar(shape, blank_enum(ident, variants)) }
}

pub fn with_data(managed: &ManagedType<'_>, variants: &[Variant<'_>]) -> TypeParts {
    let ident = &managed.ident;
    let table = variant_table(ident, variants);
    let is_untagged = managed.options.untagged.is_present();
    let tagging = match &managed.options.tag {
        Some(tag) => quote!(__e::Tagging::Internal(#tag)),
        None if is_untagged => quote!(__e::Tagging::Untagged),
        None => quote!(__e::Tagging::External),
    };
    let writes = if is_untagged { quote!(UNTAGGED_WRITES) } else { quote!(TAGGED_WRITES) };
    let current_index = variant_index(ident, variants, &quote!(__e::cast::<Self>(__value)));
    let arms = field_arms(ident, variants);
    // Before Rust 1.89, the borrowed table lives long enough only if the variant has braces.
    let shape = quote! {
        __e::Shape::Enum { 0: __e::Enum {
            variants: #table,
            tagging: #tagging,
            writes: __e::#writes,
            current: |__value| #current_index,
            access: __e::Access {
                field: |__value, __at| match (__e::cast::<Self>(__value), __at) { #arms },
                field_mut: |__value, __at| match (__e::cast_mut::<Self>(__value), __at) { #arms },
            },
        } }
    };
    let blank = blank_enum(ident, variants);
    if is_untagged {
        TypeParts::new(shape, quote!(__e::Untagged<Self>), blank)
    } else {
        TypeParts::scalar(shape, blank)
    }
}

/// The arms of a `match` from a value and a property's index to that field of the value.
fn field_arms(ident: &Ident, variants: &[Variant<'_>]) -> TokenStream {
    let mut arms = TokenStream::new();
    for variant in variants {
        let name = &variant.ident;
        for (index, field) in properties(variant.fields()).enumerate() {
            let member = &field.member;
            let index = Literal::usize_unsuffixed(index);
            arms.extend(quote!((#ident::#name { #member: __field, .. }, #index) => __field,));
        }
    }
    quote!(#arms _ => __e::mismatch())
}

/// An expression for the index of `value`'s variant.
fn variant_index(ident: &Ident, variants: &[Variant<'_>], value: &TokenStream) -> TokenStream {
    let indexes = (0..variants.len()).map(Literal::usize_unsuffixed);
    let names = variants.iter().map(|variant| &variant.ident);
    quote!(match #value { #(#ident::#names { .. } => #indexes,)* })
}

/// An expression for the schema's `&[Variant]`.
fn variant_table(ident: &Ident, variants: &[Variant<'_>]) -> TokenStream {
    let entries = variants.iter().map(|variant| variant_entry(ident, variant));
    quote!(&[#(#entries),*])
}

fn variant_entry(ident: &Ident, variant: &Variant<'_>) -> TokenStream {
    let name = &variant.name.text;
    let aliases = variant.other_names();
    let old_names = &variant.options.renamed_from;
    let notes = variant.notes.expand(variant.options.incubating.is_present());
    let Variant { is_default, is_skipped, .. } = variant;
    let properties = property::table(variant.fields());
    let form = variant_form(ident, variant);
    quote! {
        __e::Variant {
            name: #name,
            aliases: &[#(#aliases),*],
            renamed_from: &[#(#old_names),*],
            notes: #notes,
            is_default: #is_default,
            is_skipped: #is_skipped,
            properties: #properties,
            form: __e::VariantForm::#form,
        }
    }
}

/// The variant of the runtime's `VariantForm`, which holds a constructor.
fn variant_form(ident: &Ident, variant: &Variant<'_>) -> TokenStream {
    let name = &variant.ident;
    let blank = blank_variant(ident, variant);
    match &variant.payload {
        Payload::Unit => quote!(Unit(|| __e::boxed::<Self>(#blank))),
        Payload::Named(_) => quote!(Struct(|| __e::boxed::<Self>(#blank))),
        Payload::Newtype(_) => {
            quote!(Newtype(|__inner| __e::boxed::<Self>(#ident::#name(__e::unbox(__inner)))))
        }
    }
}

fn blank_variant(ident: &Ident, variant: &Variant<'_>) -> TokenStream {
    let name = &variant.ident;
    let blank_fields = property::blank_fields(variant.fields());
    quote!(#ident::#name { #blank_fields })
}

/// The enum's default variant or, if it has none, the first variant that is best as a placeholder.
fn blank_enum(ident: &Ident, variants: &[Variant<'_>]) -> BlankValue {
    let Some(variant) = variants.iter().min_by_key(|variant| placeholder_rank(variant)) else {
        return BlankValue::unreachable();
    };
    match &variant.payload {
        Payload::Newtype(field) if !variant.is_default => {
            let name = &variant.ident;
            let ty = &field.ty;
            let blank = quote!(#ident::#name(__e::Blank::blank()));
            BlankValue::only_if(&quote!(#ty: __e::Blank), blank)
        }
        _ => BlankValue::always(blank_variant(ident, variant)),
    }
}

/// Lower is better. The fields of a struct variant must have blank values anyway. The type inside
/// a newtype variant may lack one, especially if it is recursive or needs a converter.
fn placeholder_rank(variant: &Variant<'_>) -> u8 {
    if variant.is_default {
        return 0;
    }
    match &variant.payload {
        Payload::Unit => 1,
        // A box may lead back to this enum, whose blank value would then never end.
        _ if variant.fields().iter().any(|field| is_named(field.written_type, "Box")) => 5,
        Payload::Named(_) => 2,
        Payload::Newtype(field) if !field.is_recursive && field.options.with.is_none() => 3,
        Payload::Newtype(_) => 4,
    }
}
