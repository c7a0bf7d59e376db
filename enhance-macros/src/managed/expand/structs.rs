//! Structs with named fields, and newtypes.

use proc_macro2::Literal;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Blank, Parts, property};
use crate::common::tokens::generated_at;
use crate::managed::ast::{Field, properties};

pub fn record(fields: &[Field<'_>]) -> Parts {
    let table = property::table(fields);
    let members: Vec<_> = properties(fields).map(|field| &field.member).collect();
    let positions: Vec<_> = (0..members.len()).map(Literal::usize_unsuffixed).collect();
    let shape = quote! {
        __e::Shape::Struct(__e::Struct {
            properties: #table,
            access: __e::Access {
                field: |__value, __at| {
                    let __value = __e::cast::<Self>(__value);
                    match __at { #(#positions => &__value.#members,)* _ => __e::mismatch() }
                },
                field_mut: |__value, __at| {
                    let __value = __e::cast_mut::<Self>(__value);
                    match __at { #(#positions => &mut __value.#members,)* _ => __e::mismatch() }
                },
            },
            blank: __e::boxed_blank::<Self>,
        })
    };
    let blanks = property::blanks(fields);
    Parts::new(shape, quote!(__e::Block<Self>), Blank::always(quote!(Self { #blanks })))
}

pub fn newtype(field: &Field<'_>) -> Parts {
    let ty = &field.ty;
    let shape = quote! {
        __e::Shape::Wrapper(__e::Wrapper {
            inner: __e::wrapped_schema::<Self>,
            get: |__value| &__e::cast::<Self>(__value).0,
            get_mut: |__value| &mut __e::cast_mut::<Self>(__value).0,
            wrap: |__inner| __e::boxed(Self(__e::unbox(__inner))),
        })
    };
    let blank = Blank::provided(&quote!(#ty: __e::Blank), quote!(Self(__e::Blank::blank())));
    // An inner type that cannot be a property is reported here, and only here.
    let role = quote_spanned!(generated_at(field.written_type.span())=> __e::Wraps<Self, #ty>);
    Parts::new(shape, role, blank)
}
