//! The checks that compare fields or variants with each other: no name is used twice, and at most
//! one variant is the default.

use std::collections::HashSet;

use darling::util::Override;
use proc_macro2::Span;
use syn::LitStr;

use super::ast::{Body, ExternalName, Field, ManagedType, Payload, Variant, keyed_properties};
use super::options::TypeOptions;
use crate::common::errors::Errors;

pub fn check(managed: &ManagedType<'_>, errors: &mut Errors) {
    let options = &managed.options;
    if let Some(name) = &options.rename {
        // The type's name cannot clash with anything, but it must not be empty.
        TakenNames::default().claim_literal(name, "type", errors);
    }
    match &managed.body {
        Body::Struct(fields) => check_struct(options, fields, errors),
        Body::Choice(variants) | Body::Enum(variants) => {
            check_variant_names(options, variants, errors);
            check_single_default(options, variants, errors);
        }
        Body::Newtype { .. } | Body::Converted { .. } | Body::Unsupported => {}
    }
}

fn check_struct(options: &TypeOptions, fields: &[Field<'_>], errors: &mut Errors) {
    let mut keys = TakenNames::default();
    keys.claim_properties(fields, errors);
    check_flags(fields, errors);
    if let Some(key) = &options.shorthand {
        check_shorthand(key, fields, errors);
    }
    for retired in &options.retired {
        keys.claim_literal(retired, "retired key", errors);
    }
    for extra in fields.iter().filter(|field| field.options.name.is_present()).skip(1) {
        let message = "another field already holds the element's name; keep one";
        errors.at_span(extra.options.name.span(), message);
    }
}

/// Two flags that get their names from their paths cannot clash, since their keys differ.
fn check_flags(fields: &[Field<'_>], errors: &mut Errors) {
    let mut flags = TakenNames::default();
    for field in fields {
        if let Some(Override::Explicit(name)) = &field.options.flag {
            flags.claim(&format!("--{}", name.value()), name.span(), "flag", errors);
        }
        if let Some(letter) = &field.options.short {
            flags.claim(&format!("-{}", letter.value()), letter.span(), "flag", errors);
        }
    }
}

fn check_shorthand(key: &LitStr, fields: &[Field<'_>], errors: &mut Errors) {
    // The keys of a flattened field are not known here. A wrong one fails when it is used.
    if fields.iter().any(|field| field.options.flatten.is_present()) {
        return;
    }
    let given = key.value();
    let mut names = Vec::new();
    for field in keyed_properties(fields).filter(|field| !field.options.internal.is_present()) {
        if field.name.text == given
            || field.options.alias.iter().any(|alias| alias.value() == given)
        {
            return;
        }
        names.push(format!("`{}`", field.name.text));
    }
    let advice = if names.is_empty() {
        "remove `shorthand`".to_owned()
    } else {
        format!("use one of {}", names.join(", "))
    };
    errors.at(key, format!("this struct has no key `{given}`; {advice}"));
}

fn check_variant_names(options: &TypeOptions, variants: &[Variant<'_>], errors: &mut Errors) {
    // The tag is a key in the same table as the fields of each variant.
    let mut shared_keys = TakenNames::default();
    if let Some(tag) = &options.tag {
        shared_keys.claim_literal(tag, "tag", errors);
    }
    let mut variant_names = TakenNames::default();
    for variant in variants {
        variant_names.claim_with_aliases(&variant.name, variant.other_names(), "variant", errors);
        if let Payload::Named(fields) = &variant.payload {
            shared_keys.clone().claim_properties(fields, errors);
            check_flags(fields, errors);
        }
    }
}

fn check_single_default(options: &TypeOptions, variants: &[Variant<'_>], errors: &mut Errors) {
    for extra in variants.iter().filter(|variant| variant.is_default).skip(1) {
        // A variant with only the standard `#[default]` has no option of ours to point at.
        let flag = extra.options.default;
        let span = if flag.is_present() { flag.span() } else { extra.ident.span() };
        errors.at_span(span, "another variant is already the default; keep one");
    }
    if options.default.is_present()
        && let Some(marked) = variants.iter().find(|variant| variant.options.default.is_present())
    {
        let message = "the type already starts from `Default::default()`; keep one `default`";
        errors.at_span(marked.options.default.span(), message);
    }
}

/// A set of names that must all differ, such as the keys of one table.
#[derive(Clone, Default)]
struct TakenNames(HashSet<String>);

impl TakenNames {
    /// Adds `name`, or reports that it is empty or taken. `noun` says what it names.
    fn claim(&mut self, name: &str, span: Span, noun: &str, errors: &mut Errors) {
        if name.is_empty() {
            errors.at_span(span, format!("the name of a {noun} cannot be empty"));
        } else if !self.0.insert(name.to_owned()) {
            let message = format!("the name `{name}` is already taken; give this {noun} another");
            errors.at_span(span, message);
        }
    }

    fn claim_literal(&mut self, name: &LitStr, noun: &str, errors: &mut Errors) {
        self.claim(&name.value(), name.span(), noun, errors);
    }

    fn claim_with_aliases<'a>(
        &mut self,
        name: &ExternalName,
        aliases: impl Iterator<Item = &'a LitStr>,
        noun: &str,
        errors: &mut Errors,
    ) {
        self.claim(&name.text, name.span, noun, errors);
        for alias in aliases {
            self.claim_literal(alias, noun, errors);
        }
    }

    fn claim_properties(&mut self, fields: &[Field<'_>], errors: &mut Errors) {
        for field in keyed_properties(fields) {
            self.claim_with_aliases(&field.name, field.other_names(), "property", errors);
        }
    }
}
