//! From the model to impls. Nothing here can fail.

mod enums;
mod property;
mod scalars;
mod structs;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Generics;

use super::ast::{Body, Field, Input};
use super::bounds::{bounded, with_bounds};
use super::keys::{DEFAULT, INCUBATING, RENAME, RETIRED, SKIP, VALIDATE};
use crate::common::handle::Handle;
use crate::common::tokens::{generated_at, optional};

/// What differs between the kinds of type.
struct Parts {
    shape: TokenStream,
    role: TokenStream,
    blank: Blank,
    /// More methods of `Argument`.
    argument: TokenStream,
    /// More impls.
    impls: TokenStream,
}

/// What a property of the type holds until it is set.
struct Blank {
    value: TokenStream,
    /// What must hold for the type to have such a value.
    condition: Option<TokenStream>,
}

impl Parts {
    fn new(shape: TokenStream, role: TokenStream, blank: Blank) -> Self {
        Self { shape, role, blank, argument: TokenStream::new(), impls: TokenStream::new() }
    }

    /// For a type that setters take as itself or as text.
    fn written(shape: TokenStream, blank: Blank) -> Self {
        Self::new(shape, quote!(__e::Scalar<Self, __e::Written>), blank)
    }
}

impl Blank {
    fn always(value: TokenStream) -> Self {
        Self { value, condition: None }
    }

    /// With the binder, a false condition is no error: the impl merely does not apply.
    fn provided(condition: &TokenStream, value: TokenStream) -> Self {
        Self { value, condition: Some(quote!(for<'__any> #condition)) }
    }
}

pub fn expand(input: &Input<'_>) -> TokenStream {
    let generics = bounded(input);
    let mut declaration = None;
    let mut parts = match &input.body {
        Body::Record(fields) => {
            let Input { visibility, ident, own_type: subject, .. } = input;
            let handle = Handle { visibility, ident, subject, generics: &input.generics };
            declaration = Some(handle.declaration(&input.library));
            let impls = handle.impls(&generics, &quote!(__e::ElementType::of_struct::<Self>()));
            Parts { impls, ..structs::record(fields) }
        }
        Body::Newtype(field) => structs::newtype(field),
        Body::Choice(variants) => enums::choice(input, &generics, variants),
        Body::Enum(variants) => enums::with_data(input, variants),
        Body::Converted(unit) => scalars::converted(input, unit.as_ref()),
        Body::Unsupported => scalars::stand_in(),
    };
    if let Some(word) = input.options.word(DEFAULT) {
        let own = syn::Ident::new("Self", generated_at(word.span()));
        parts.blank = Blank::always(quote!(<#own as __e::Default>::default()));
    }
    let impls = input.library.scoped(impls(input, &generics, parts));
    quote!(#declaration #impls)
}

/// The functions are `#[inline]` so that the compiler makes code only for those that are used.
fn impls(input: &Input<'_>, generics: &Generics, parts: Parts) -> TokenStream {
    let Parts { shape, role, blank: Blank { value, condition }, argument, impls } = parts;
    let own = &input.own_type;
    let (parameters, _, where_clause) = generics.split_for_impl();
    let blank_clause = with_bounds(generics, condition).where_clause;
    let (rust, about) = (rust_type(input), about(input));
    quote! {
        use __e::NotEnhanced as _;
        impl #parameters __e::Managed for #own #where_clause {
            #[inline]
            fn schema() -> &'static __e::Schema {
                const { &__e::Schema { rust: #rust, shape: #shape, about: &#about } }
            }
        }
        impl #parameters __e::Field for #own #where_clause {
            type Role = #role;
            type Final = Self;
            #[inline]
            fn field_schema() -> &'static __e::Schema { <Self as __e::Managed>::schema() }
        }
        impl #parameters __e::Blank for #own #blank_clause {
            #[inline]
            fn blank() -> Self { #value }
        }
        impl #parameters __e::Argument for #own #where_clause {
            #[inline]
            fn into_data(self, _: &__e::Origin) -> __e::Data { __e::typed(self) }
            #argument
        }
        #impls
    }
}

fn rust_type(input: &Input<'_>) -> TokenStream {
    let rust = quote!(__e::RustType::of::<Self>());
    match input.options.text(RENAME) {
        Some(name) => quote!(__e::RustType { full_name: || #name, ..#rust }),
        None => rust,
    }
}

fn about(input: &Input<'_>) -> TokenStream {
    let options = &input.options;
    let notes = input.notes.expand(options.has(INCUBATING));
    let starts_from_default = options.has(DEFAULT);
    let validator = |check| property::validator(check, &quote!(Self));
    let validate = optional(options.expr(VALIDATE).map(validator));
    let skips = |fields: &[Field<'_>]| fields.iter().any(|field| field.options.has(SKIP));
    let has_skipped_fields = match &input.body {
        Body::Record(fields) => skips(fields),
        Body::Enum(variants) => variants.iter().any(|variant| skips(variant.fields())),
        _ => false,
    };
    let retired = options.texts(RETIRED);
    quote! {
        __e::About {
            notes: #notes,
            enhancements: Self::__ENHANCEMENTS,
            starts_from_default: #starts_from_default,
            has_skipped_fields: #has_skipped_fields,
            validate: #validate,
            retired: &[#(#retired),*],
            methods: Self::__ENHANCED_METHODS,
        }
    }
}
