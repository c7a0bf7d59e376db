//! One field's entry in the schema, and its blank value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Member, Pat};

use crate::common::spelling::spelling;
use crate::common::tokens::{generated_at, optional, peel_expr};
use crate::managed::ast::{Field, properties};
use crate::managed::keys::*;

/// The `&[PropertySchema]` of a struct or a variant.
pub fn table(fields: &[Field<'_>]) -> TokenStream {
    let entries = properties(fields).map(entry);
    quote!(&[#(#entries),*])
}

/// The inside of a struct literal in which every field is blank.
pub fn blanks(fields: &[Field<'_>]) -> TokenStream {
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().map(blank);
    quote!(#(#members: #values),*)
}

fn blank(field: &Field<'_>) -> TokenStream {
    let (ty, gate) = (&field.ty, gate(field));
    match field.converter() {
        Some(converter) => quote!(<#gate as __e::StartsWith<#ty, #converter, _>>::blank()),
        None if field.options.has(SKIP) => quote!(<#ty as __e::Default>::default()),
        None => quote!(<#gate as __e::Starts<#ty>>::blank()),
    }
}

/// A type that exists only if the field can be a property. Every further demand is made of it, so
/// where it does not exist, the compiler reports that alone.
fn gate(field: &Field<'_>) -> TokenStream {
    let ty = &field.ty;
    let mut spans = ty.clone().into_iter().map(|tree| tree.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let last = spans.last().unwrap_or(first);
    let (mut gate, name) = match field.converter() {
        Some(converter) => (
            quote_spanned!(first=> <<#converter as __e::Converter>::Target as __e::Within<#ty, _>>),
            quote_spanned!(last=> ::Gate),
        ),
        None => (quote_spanned!(first=> <#ty as __e::Field>), quote_spanned!(last=> ::Role)),
    };
    gate.extend(name);
    gate
}

fn entry(field: &Field<'_>) -> TokenStream {
    let (name, ty, docs) = (&field.name.text, &field.ty, field.notes.docs());
    let schema = match field.converter() {
        Some(converter) => {
            let gate = gate(field);
            quote!(<#gate as __e::Converts<#ty, #converter, _>>::schema)
        }
        None => quote!(<#ty as __e::Field>::field_schema),
    };
    let plain = quote!(__e::PropertySchema::new(#name, #schema, #docs));
    let mut more = TokenStream::new();
    if let Some(options) = options(field) {
        more.extend(quote!(options: __e::Some(&#options),));
    }
    if let Some(expr) = field.options.expr(DEFAULT_VALUE) {
        let default = default_value(field, expr);
        more.extend(quote!(default: __e::Some(#default),));
    }
    if let Member::Named(ident) = &field.member
        && ident != name
    {
        let in_rust = ident.to_string();
        more.extend(quote!(field: #in_rust,));
    }
    if more.is_empty() { plain } else { quote!(__e::PropertySchema { #more ..#plain }) }
}

fn options(field: &Field<'_>) -> Option<TokenStream> {
    let (options, ty) = (&field.options, &field.ty);
    let mut given = TokenStream::new();
    for key in [INCUBATING, REQUIRED, READ_ONLY, SECRET, INTERNAL] {
        if options.has(key) {
            let flag = Ident::new(key.name, Span::call_site());
            given.extend(quote!(#flag: true,));
        }
    }
    // These suit only some types. The role of a generic or converted field is not known here.
    let is_checked = !field.is_generic && field.converter().is_none();
    for key in [FLATTEN, APPEND, NAME].into_iter().filter(|key| options.has(*key)) {
        let (flag, demand) = match key {
            FLATTEN => (quote!(flatten), quote!(Flattens<#ty>)),
            APPEND => (quote!(append), quote!(Appends<#ty>)),
            _ => (quote!(is_element_name), quote!(HoldsName<#ty, _>)),
        };
        let gate = gate(field);
        let yes = if is_checked { quote!(<#gate as __e::#demand>::YES) } else { quote!(true) };
        given.extend(quote!(#flag: #yes,));
    }
    if options.has(ALIAS) {
        let aliases = options.texts(ALIAS);
        given.extend(quote!(aliases: &[#(#aliases),*],));
    }
    if let Some(note) = field.notes.deprecation() {
        given.extend(quote!(deprecated: __e::Some(#note),));
    }
    if let Some(check) = options.expr(VALIDATE) {
        let is_converted = field.converter().is_some();
        let value = if is_converted { ty.clone() } else { quote!(<#ty as __e::Field>::Final) };
        let validate = optional(Some(validator(check, &value)));
        given.extend(quote!(validate: #validate,));
    }
    (!given.is_empty())
        .then(|| quote!(__e::PropertyOptions { #given ..__e::PropertyOptions::NONE }))
}

fn default_value(field: &Field<'_>, expr: &Expr) -> TokenStream {
    let (ty, text) = (&field.ty, spelling(expr));
    let gate = gate(field);
    let (judge, function) = match field.converter() {
        Some(converter) => (quote!(#gate, __e::With<#ty, #converter>), "item"),
        None if field.is_generic => (quote!((), #ty), "generic_item"),
        None => (quote!(#gate, #ty), "item"),
    };
    // The call has the user's span, so that the default's origin is the attribute's line.
    let span = field.options.word(DEFAULT_VALUE).map_or_else(Span::call_site, Ident::span);
    let (judge, function) = (quote!(__e::DefaultOf<#judge>), Ident::new(function, span));
    let item = quote_spanned!(span=> <#judge>::#function(#expr));
    quote!(__e::DefaultValue { text: #text, make: || #item })
}

/// A `Validator` that hands `check` a `&value`.
pub fn validator(check: &Expr, value: &TokenStream) -> TokenStream {
    let span = generated_at(check.span());
    let argument = quote_spanned!(span=> __e::cast::<#value>(__value));
    // A call gives deref coercion, but only a bound tells a closure its parameter's type.
    let outcome = match peel_expr(check) {
        Expr::Closure(closure) if !matches!(closure.inputs.first(), Some(Pat::Type(_))) => {
            quote_spanned!(span=> __e::apply(#argument, #check))
        }
        Expr::Path(path) => quote_spanned!(span=> #path(#argument)),
        other => {
            let function = other.to_token_stream();
            quote_spanned!(span=> (#function)(#argument))
        }
    };
    quote_spanned!(span=> |__value| __e::verdict(#outcome))
}
