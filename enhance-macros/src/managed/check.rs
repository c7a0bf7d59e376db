//! The rules that involve more than one option, field or variant.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::{Data, Expr, ExprLit, Fields, Lit, Type};

use super::ast::{Body, Field, Input, Name, Payload, Variant, properties};
use super::keys::*;
use crate::common::Errors;
use crate::common::options::{Key, Options};
use crate::common::tokens::spelled;

/// Where `key` is given, refuses its `rivals`.
fn exclude(options: &mut Options, key: Key, rivals: &[Key], reason: &str, errors: &mut Errors) {
    if options.has(key) {
        let why = format!("conflicts with `{}`: {reason}; remove one of them", key.name);
        options.refuse(|other| other != key && rivals.contains(&other), &why, errors);
    }
}

pub fn field_options(options: &mut Options, errors: &mut Errors) {
    let conflicts: [(Key, &[Key], &str); 4] = [
        (SKIP, ON_FIELD.keys, "a skipped field is not a property"),
        (DEFAULT_VALUE, &[REQUIRED], "a required property must be set, so its default is unused"),
        (FLATTEN, &[RENAME, ALIAS, WITH, APPEND], "a flattened field has no key of its own"),
        (NAME, &[DEFAULT_VALUE, FLATTEN, APPEND], "the field is filled with its element's name"),
    ];
    for (key, rivals, reason) in conflicts {
        exclude(options, key, rivals, reason, errors);
    }
    validator_is_code(options, errors);
}

fn validator_is_code(options: &mut Options, errors: &mut Errors) {
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) = options.expr(VALIDATE) {
        let why =
            format!("takes a function, not text; drop the quotes: `validate = {}`", text.value());
        options.refuse(|key| key == VALIDATE, &why, errors);
    }
}

/// A container has the role of a struct, so no trait tells them apart. The model refuses an alias.
pub fn flattened_container(options: &mut Options, ty: &Type, errors: &mut Errors) {
    if ["ModelMap", "ModelSet"].iter().any(|name| spelled(ty, name).is_some()) {
        let why = "cannot put a container's elements on its owner; remove it, or use a map";
        options.refuse(|key| key == FLATTEN, why, errors);
    }
}

pub fn type_options(options: &mut Options, data: &Data, errors: &mut Errors) {
    validator_is_code(options, errors);
    let rivals = [WITH, TAG, RENAME_ALL, RETIRED];
    for key in [FROM_STR, WITH] {
        exclude(options, key, &rivals, "the type is converted as a whole", errors);
    }
    if let Data::Struct(data) = data {
        options.refuse(|key| key == TAG, "names the variant of an enum; remove it here", errors);
        rename_all_has_names(options, &data.fields, errors);
    }
    if !matches!(data, Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_))) {
        let why = "lists the old keys of a struct with named fields; remove it here";
        options.refuse(|key| key == RETIRED, why, errors);
    }
}

pub fn rename_all_has_names(options: &mut Options, fields: &Fields, errors: &mut Errors) {
    if !matches!(fields, Fields::Named(_)) {
        options.refuse(|key| key == RENAME_ALL, "finds no named fields here; remove it", errors);
    }
}

pub fn payload_options(payload: &mut Payload<'_>, errors: &mut Errors) {
    match payload {
        Payload::Unit => {}
        Payload::Newtype(field) => {
            let applies = |key| [DEFAULT_VALUE, SECRET, VALIDATE, WITH].contains(&key);
            let why = "has no effect on a variant's unnamed field; give the field a name";
            field.options.refuse(|key| !applies(key), why, errors);
        }
        Payload::Record(fields) => {
            for field in fields {
                let why = "is for a struct, since an enum cannot be an element; remove it";
                field.options.refuse(|key| key == NAME, why, errors);
            }
        }
    }
}

/// Checks that each name in files leads to one thing.
pub fn names(input: &Input<'_>, errors: &mut Errors) {
    if let Some(name) = input.options.text(RENAME) {
        Names::default().claim(name.value(), name.span(), "type", errors);
    }
    match &input.body {
        Body::Record(fields) => {
            let mut taken = Names::default();
            taken.claim_properties(fields, errors);
            for key in input.options.texts(RETIRED) {
                taken.claim(key.value(), key.span(), "retired key", errors);
            }
            for word in fields.iter().filter_map(|field| field.options.word(NAME)).skip(1) {
                errors.at(word, "another field already holds the element's name; keep one");
            }
        }
        Body::Choice(variants) | Body::Enum(variants) => {
            variant_names(input, variants, errors);
            one_default(input, variants, errors);
        }
        Body::Newtype(_) | Body::Converted(_) | Body::Unsupported => {}
    }
}

fn variant_names(input: &Input<'_>, variants: &[Variant<'_>], errors: &mut Errors) {
    let mut beside_fields = Names::default();
    if let Some(tag) = input.options.text(TAG) {
        beside_fields.claim(tag.value(), tag.span(), "tag", errors);
    }
    let mut taken = Names::default();
    for variant in variants {
        taken.claim_all(&variant.name, &variant.options, "variant", errors);
        if let Payload::Record(fields) = &variant.payload {
            beside_fields.clone().claim_properties(fields, errors);
        }
    }
}

fn one_default(input: &Input<'_>, variants: &[Variant<'_>], errors: &mut Errors) {
    for variant in variants.iter().filter(|variant| variant.is_default).skip(1) {
        let word = variant.options.word(DEFAULT).unwrap_or(&variant.ident);
        errors.at(word, "another variant is already the default; keep one");
    }
    let marked = variants.iter().find_map(|variant| variant.options.word(DEFAULT));
    if let Some(word) = marked.filter(|_| input.options.has(DEFAULT)) {
        errors.at(word, "the type already starts from `Default::default()`; keep one `default`");
    }
}

/// The names that share one table.
#[derive(Clone, Default)]
struct Names(HashSet<String>);

impl Names {
    fn claim(&mut self, name: String, span: Span, noun: &str, errors: &mut Errors) {
        let message = if name.is_empty() {
            format!("the name of a {noun} cannot be empty")
        } else if self.0.contains(&name) {
            format!("the name `{name}` is already taken; give this {noun} another")
        } else {
            self.0.insert(name);
            return;
        };
        errors.push(syn::Error::new(span, message));
    }

    fn claim_all(&mut self, name: &Name, options: &Options, noun: &str, errors: &mut Errors) {
        self.claim(name.text.clone(), name.span, noun, errors);
        for alias in options.texts(ALIAS) {
            self.claim(alias.value(), alias.span(), noun, errors);
        }
    }

    fn claim_properties(&mut self, fields: &[Field<'_>], errors: &mut Errors) {
        for field in properties(fields).filter(|field| !field.options.has(FLATTEN)) {
            self.claim_all(&field.name, &field.options, "property", errors);
        }
    }
}
