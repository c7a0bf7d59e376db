//! The entries of `PropertyOptions` that state facts about a field, such as its `range`.

use darling::util::Override;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprRange, RangeLimits};

use crate::common::spans::generated_at;
use crate::managed::ast::Field;
use crate::managed::facts::{parse_duration, quoted_end};

/// The options whose values are emitted as they were written.
pub fn literals(field: &Field<'_>) -> TokenStream {
    let options = &field.options;
    let mut entries = TokenStream::new();
    if !options.renamed_from.is_empty() {
        let old_names = &options.renamed_from;
        entries.extend(quote!(renamed_from: &[#(#old_names),*],));
    }
    if !options.env.is_empty() {
        let variables = &options.env;
        entries.extend(quote!(env: &[#(#variables),*],));
    }
    if let Some(text) = &options.default_doc {
        entries.extend(quote!(default_doc: __e::Some(#text),));
    }
    if options.flag.is_some() {
        entries.extend(quote!(has_flag: true,));
    }
    if let Some(Override::Explicit(name)) = &options.flag {
        entries.extend(quote!(flag_name: __e::Some(#name),));
    }
    if let Some(letter) = &options.short {
        entries.extend(quote!(short_flag: __e::Some(#letter),));
    }
    entries
}

/// An expression for the function that gives the ends of `range`. Each end goes through the field's
/// `gate`, so that a literal gets the type of the field's numbers.
pub fn range(range: &ExprRange, gate: &TokenStream, ty: &TokenStream) -> TokenStream {
    let bounds = bounds(range, |end| {
        let span = generated_at(end.span());
        let value = match quoted_end(end).and_then(|text| parse_duration(&text.value())) {
            Some(duration) => {
                let seconds = duration.as_secs();
                let nanoseconds = duration.subsec_nanos();
                quote_spanned!(span=> __e::duration(#seconds, #nanoseconds))
            }
            None => quote!(#end),
        };
        quote!(__e::range_end::<<#gate as __e::TakesRange<#ty>>::Quantity, _>(#value))
    });
    quote!(|| #bounds)
}

/// An expression for the ends of `length`. It compiles only if `is_suited` does.
pub fn length(length: &ExprRange, is_suited: &TokenStream) -> TokenStream {
    let bounds = bounds(length, |end| quote!(#end));
    quote!(const { let _ = #is_suited; #bounds })
}

fn bounds(range: &ExprRange, convert: impl Fn(&Expr) -> TokenStream) -> TokenStream {
    let bound = |end: Option<&Expr>, variant: TokenStream| match end.map(&convert) {
        Some(value) => quote!(__e::Bound::#variant(#value)),
        None => quote!(__e::Bound::Unbounded),
    };
    let start = bound(range.start.as_deref(), quote!(Included));
    let end = match range.limits {
        RangeLimits::Closed(_) => bound(range.end.as_deref(), quote!(Included)),
        RangeLimits::HalfOpen(_) => bound(range.end.as_deref(), quote!(Excluded)),
    };
    quote!((#start, #end))
}
