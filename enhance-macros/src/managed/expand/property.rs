//! A field's entry in the schema, and its blank value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Member, Pat};

use super::facts;
use super::like_serde;
use crate::common::element_paths::PATH_PUNCTUATION;
use crate::common::source_text::source_text;
use crate::common::spans::{generated_at, projection};
use crate::common::syntax::bare_expr;
use crate::managed::ast::{Field, properties};
use crate::managed::foreign::innermost;

/// An expression for the `&[PropertySchema]` of a struct or a variant.
pub fn table(fields: &[Field<'_>]) -> TokenStream {
    let entries = properties(fields).map(property_schema);
    quote!(&[#(#entries),*])
}

/// The fields of a struct literal in which every field is blank.
pub fn blank_fields(fields: &[Field<'_>]) -> TokenStream {
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().map(blank_value);
    quote!(#(#members: #values),*)
}

fn blank_value(field: &Field<'_>) -> TokenStream {
    if let Some(default) = &field.serde.default {
        return default.expr.clone();
    }
    let ty = &field.ty;
    let gate = gate(field);
    match (&field.options.with, &field.options.default) {
        (Some(reader), Some(default)) => {
            let name = &field.name.text;
            let item = prepared_item(field, &default.value.0, default.key_span);
            quote!({
                #[allow(unused_imports)]
                use __e::StartsAsDefault as _;
                __e::Start::<#gate, #ty, #reader, _>::new().blank(#name, || #item)
            })
        }
        (Some(reader), None) => quote!(<#gate as __e::StartsWith<#ty, #reader, _>>::blank()),
        // Only a field that has been rejected has both.
        (None, Some(_)) if field.options.skip.is_present() => quote!(__e::certain(__e::None)),
        _ if field.options.skip.is_present() => quote!(<#ty as __e::Default>::default()),
        _ => quote!(<#gate as __e::Starts<#ty>>::blank()),
    }
}

/// The field's *gate*: an associated type that exists only if the field can be a property.
///
/// Every other requirement on the field's type is written as a bound on the gate. For a field of
/// type `File`, `<File as Field>::Role` does not exist. The compiler reports that once, and skips
/// `Role: Starts<File>` and the rest, each of which would otherwise be one more error.
fn gate(field: &Field<'_>) -> TokenStream {
    let ty = &field.ty;
    let owner = match &field.options.with {
        _ if field.options.from_str.is_present() => quote!(#ty as __e::HoldsText<_>),
        _ if field.options.serde.is_present() => {
            let inner = innermost(field.written_type);
            quote!(#ty as __e::HoldsSerde<#inner, _>)
        }
        Some(converter) => quote!(<#converter as __e::Converter>::Target as __e::Within<#ty, _>),
        None => quote!(#ty as __e::Field),
    };
    projection(ty, &owner, if field.options.with.is_some() { "Gate" } else { "Role" })
}

fn property_schema(field: &Field<'_>) -> TokenStream {
    let name = &field.name.text;
    let ty = &field.ty;
    let docs = field.notes.docs();
    let schema = match &field.options.with {
        Some(converter) => {
            let gate = gate(field);
            quote!(<#gate as __e::Converts<#ty, #converter, _>>::schema)
        }
        None => quote!(<#ty as __e::Field>::field_schema),
    };
    let base = quote!(__e::PropertySchema::new(#name, #schema, #docs));

    // Only what differs from `base` is written out, which keeps the expansion small.
    let mut overrides = TokenStream::new();
    if let Some(options) = property_options(field) {
        // Before Rust 1.89, `Some(&..)` does not extend the lifetime of the temporary.
        overrides.extend(quote!(options: __e::Some { 0: &#options },));
    }
    if let Some(default) = &field.options.default {
        let default = default_value(field, &default.value.0, default.key_span);
        overrides.extend(quote!(default: __e::Some(#default),));
    }
    if let Some(default) = &field.serde.default {
        let default = like_serde::default_value(field, default, &schema);
        overrides.extend(quote!(default: __e::Some(#default),));
    }
    if let Member::Named(ident) = &field.member
        && ident != name
    {
        let rust_name = ident.to_string();
        overrides.extend(quote!(field: #rust_name,));
    }
    if overrides.is_empty() { base } else { quote!(__e::PropertySchema { #overrides ..#base }) }
}

/// An expression for the runtime's `PropertyOptions`, or `None` if the field has none of them.
fn property_options(field: &Field<'_>) -> Option<TokenStream> {
    let Field { options, ty, .. } = field;
    let mut overrides = TokenStream::new();

    let flags = [
        (options.incubating, quote!(incubating)),
        (options.required, quote!(required)),
        (options.read_only, quote!(read_only)),
        (options.secret, quote!(secret)),
        (options.internal, quote!(internal)),
    ];
    for (flag, runtime_name) in flags {
        if flag.is_present() {
            overrides.extend(quote!(#runtime_name: true,));
        }
    }

    if field.serde.is_needed {
        let gate = gate(field);
        overrides.extend(quote!(required: !<#gate as __e::Role>::IS_OPTIONAL,));
    }
    if options.flatten.is_present() {
        let value = true_if_implemented(field, &quote!(Flattens<#ty>));
        overrides.extend(quote!(flatten: #value,));
    }
    if options.append.is_present() {
        // The first release accepted `append` with any `with`.
        let is_unchecked =
            options.with.is_some() && !options.from_str.is_present() && !options.serde.is_present();
        let value = if is_unchecked {
            quote!(true)
        } else {
            true_if_implemented(field, &quote!(Appends<#ty>))
        };
        overrides.extend(quote!(append: #value,));
    }
    if options.replace.is_present() {
        let value = true_if_implemented(field, &quote!(Merges<#ty>));
        overrides.extend(quote!(replace: #value,));
    }
    if options.one_or_many.is_present() {
        let value = true_if_implemented(field, &quote!(HoldsMany<#ty>));
        overrides.extend(quote!(one_or_many: #value,));
    }
    if options.name.is_present() {
        let value = match options.with {
            // Any foreign type may be read from a string.
            Some(_) => quote!(true),
            None => true_if_implemented(field, &quote!(HoldsName<#ty, _>)),
        };
        overrides.extend(quote!(is_element_name: #value,));
    }
    if let Some(verbatim) = options.verbatim {
        overrides.extend(quote!(verbatim: __e::Some(#verbatim),));
    }
    if field.other_names().next().is_some() {
        let aliases = field.other_names();
        overrides.extend(quote!(aliases: &[#(#aliases),*],));
    }
    if needs_quotes(field) {
        overrides.extend(quote!(needs_quotes: true,));
    }
    if let Some(message) = field.notes.deprecation() {
        overrides.extend(quote!(deprecated: __e::Some(#message),));
    }
    if let Some(check) = &options.validate {
        let value_type = match &options.with {
            Some(reader) => {
                let gate = gate(field);
                quote!(<#gate as __e::Converts<#ty, #reader, _>>::Final)
            }
            None => quote!(<#ty as __e::Field>::Final),
        };
        let validator = validator(&check.0, &value_type);
        overrides.extend(quote!(validate: __e::Some(#validator),));
    }
    if let Some(range) = &options.range {
        let ends = facts::range(range, &gate(field), ty);
        overrides.extend(quote!(range: __e::Some(#ends),));
    }
    if let Some(length) = &options.length {
        let ends = facts::length(length, &true_if_implemented(field, &quote!(TakesLength<#ty>)));
        overrides.extend(quote!(length: __e::Some(#ends),));
    }
    if let Some(example) = &options.example {
        let item = prepared_item(field, &example.value.0, example.key_span);
        overrides.extend(quote!(example: __e::Some(|| __e::example_value(#item)),));
    }
    overrides.extend(facts::literals(field));

    if overrides.is_empty() {
        return None;
    }
    Some(quote!(__e::PropertyOptions { #overrides ..__e::PropertyOptions::NONE }))
}

/// Whether the field's name or an alias contains a character that has a meaning in a path. The
/// fast path of `set` compares names with the unparsed path, so it must skip such a property.
fn needs_quotes(field: &Field<'_>) -> bool {
    field.name.text.contains(PATH_PUNCTUATION)
        || field.other_names().any(|alias| alias.value().contains(PATH_PUNCTUATION))
}

/// The value `true` for an option that suits only some types. It compiles only if the field's gate
/// implements `required_trait`, whose diagnostic explains the problem.
fn true_if_implemented(field: &Field<'_>, required_trait: &TokenStream) -> TokenStream {
    // The role of a generic field is not known here, so there is nothing to check.
    if field.is_generic {
        return quote!(true);
    }
    let gate = gate(field);
    quote!(<#gate as __e::#required_trait>::YES)
}

/// An expression for the runtime's `DefaultValue`. `span` is that of the word `default`.
fn default_value(field: &Field<'_>, expr: &Expr, span: Span) -> TokenStream {
    let item = prepared_item(field, expr, span);
    let text = source_text(expr);
    quote!(__e::DefaultValue { text: #text, make: || #item })
}

/// An expression for a default or an example, as an `Item` that can be written to the field.
fn prepared_item(field: &Field<'_>, expr: &Expr, span: Span) -> TokenStream {
    let ty = &field.ty;
    let gate = gate(field);
    let (default_of, function) = match &field.options.with {
        Some(converter) => (quote!(__e::DefaultOf<#gate, __e::With<#ty, #converter> >), "item"),
        None if field.is_generic => (quote!(__e::DefaultOf<(), #ty>), "generic_item"),
        None => (quote!(__e::DefaultOf<#gate, #ty>), "item"),
    };
    // The function is `#[track_caller]`. With this span, the default's origin is the attribute.
    let function = Ident::new(function, span);
    let expr = without_into(expr);
    quote_spanned!(span=> <#default_of>::#function(#expr))
}

/// The `"x"` of `"x".into()`. A default may be of many types, so `into` could not infer one.
fn without_into(expr: &Expr) -> &Expr {
    match expr {
        Expr::MethodCall(call)
            if call.method == "into"
                && call.args.is_empty()
                && matches!(*call.receiver, Expr::Lit(_)) =>
        {
            &call.receiver
        }
        _ => expr,
    }
}

/// An expression for the runtime's `Validator`, which calls `check` with a `&value_type`.
pub fn validator(check: &Expr, value_type: &TokenStream) -> TokenStream {
    let span = generated_at(check.span());
    let argument = quote_spanned!(span=> __e::cast::<#value_type>(__value));
    // A direct call allows deref coercion, so `fn check(&str)` can validate a `String`. But the
    // compiler infers the parameter of `|port| ..` only from a bound, which `apply` provides.
    let result = match bare_expr(check) {
        Expr::Closure(closure) if !matches!(closure.inputs.first(), Some(Pat::Type(_))) => {
            quote_spanned!(span=> __e::apply(#argument, #check))
        }
        Expr::Path(path) => quote_spanned!(span=> #path(#argument)),
        function => quote_spanned!(span=> (#function)(#argument)),
    };
    quote_spanned!(span=> |__value| __e::Verdict::into_result(#result))
}
