//! Structs with named fields, and newtypes.

use proc_macro2::Literal;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::parts::{BlankValue, TypeParts};
use super::property;
use crate::common::spans::generated_at;
use crate::managed::ast::{Field, properties};

pub fn with_named_fields(fields: &[Field<'_>]) -> TypeParts {
    let table = property::table(fields);
    let members: Vec<_> = properties(fields).map(|field| &field.member).collect();
    let indexes: Vec<_> = (0..members.len()).map(Literal::usize_unsuffixed).collect();
    // Before Rust 1.89, the borrowed table lives long enough only if the variant has braces.
    let shape = quote! {
        __e::Shape::Struct { 0: __e::Struct {
            properties: #table,
            access: __e::Access {
                field: |__value, __at| {
                    let __value = __e::cast::<Self>(__value);
                    match __at { #(#indexes => &__value.#members,)* _ => __e::mismatch() }
                },
                field_mut: |__value, __at| {
                    let __value = __e::cast_mut::<Self>(__value);
                    match __at { #(#indexes => &mut __value.#members,)* _ => __e::mismatch() }
                },
            },
            blank: __e::boxed_blank::<Self>,
        } }
    };
    let blank_fields = property::blank_fields(fields);
    TypeParts::new(
        shape,
        quote!(__e::Block<Self>),
        BlankValue::always(quote!(Self { #blank_fields })),
    )
}

pub fn newtype(field: &Field<'_>, skipped: &[Field<'_>]) -> TypeParts {
    let member = &field.member;
    let others = property::blank_fields(skipped);
    let ty = &field.ty;
    let shape = quote! {
        __e::Shape::Wrapper(__e::Wrapper {
            inner: __e::wrapped_schema::<Self>,
            get: |__value| &__e::cast::<Self>(__value).#member,
            get_mut: |__value| &mut __e::cast_mut::<Self>(__value).#member,
            wrap: |__inner| __e::boxed(Self { #member: __e::unbox(__inner), #others }),
        })
    };
    let blank = BlankValue::only_if(
        &quote!(#ty: __e::Blank),
        quote!(Self { #member: __e::Blank::blank(), #others }),
    );
    // If the inner type cannot be a property, this is the one place that fails to compile.
    let role = quote_spanned!(generated_at(field.written_type.span())=> __e::Wraps<Self, #ty>);
    TypeParts::new(shape, role, blank)
}
