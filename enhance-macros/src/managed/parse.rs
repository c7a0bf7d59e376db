//! From syntax to the model. An option that cannot apply is reported and dropped.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DataEnum, DeriveInput, Fields, Generics, Member};

use super::ast::{Body, Field, Input, Name, Payload, Variant};
use super::case::{Case, plain_variant_name};
use super::keys::*;
use super::{bounds, check};
use crate::common::options::{Options, Place};
use crate::common::tokens::{echo, mentions, transplant};
use crate::common::{CratePath, Errors, Notes};

impl<'a> Input<'a> {
    pub fn parse(item: &'a DeriveInput, errors: &mut Errors) -> Self {
        let ident = echo(&item.ident);
        let (_, arguments, _) = item.generics.split_for_impl();
        let arguments = arguments.as_turbofish();
        let own_type = quote!(#ident #arguments);
        let mut parser = Parser { item, own_type: &own_type, errors };
        let mut options = parser.options(&item.attrs, &ON_TYPE);
        check::type_options(&mut options, &item.data, parser.errors);
        let body = parser.body(&options);
        Self {
            visibility: &item.vis,
            ident,
            generics: transplanted(&item.generics, &own_type),
            own_type,
            library: CratePath::of(&options).or_among(&item.attrs),
            notes: Notes::of(&item.attrs),
            options,
            body,
        }
    }
}

/// `generics` with `own_type` for each `Self`.
pub fn transplanted(generics: &Generics, own_type: &TokenStream) -> Generics {
    let Ok(mut moved) = syn::parse2::<Generics>(transplant(generics, own_type)) else {
        return generics.clone();
    };
    moved.where_clause = syn::parse2(transplant(&generics.where_clause, own_type)).ok();
    moved
}

struct Parser<'a, 'p> {
    item: &'a DeriveInput,
    own_type: &'p TokenStream,
    errors: &'p mut Errors,
}

impl<'a> Parser<'a, '_> {
    fn options(&mut self, attributes: &[Attribute], place: &Place) -> Options {
        Options::among(attributes, "managed", place, self.errors)
    }

    fn case(&mut self, options: &Options) -> Option<Case> {
        self.errors.keep(Case::named(options.text(RENAME_ALL)?))
    }

    fn unsupported(&mut self, tokens: impl quote::ToTokens, message: &str) -> Body<'a> {
        self.errors.at(tokens, message);
        Body::Unsupported
    }

    fn body(&mut self, options: &Options) -> Body<'a> {
        let (item, case) = (self.item, self.case(options));
        if let Some(borrowed) = item.generics.lifetimes().next() {
            let message = "a managed type must be `'static`; remove the lifetimes and own the data";
            return self.unsupported(&borrowed.lifetime, message);
        }
        match &item.data {
            Data::Union(union) => {
                self.unsupported(union.union_token, "a union cannot be managed; use an enum")
            }
            data if options.has(FROM_STR) || options.has(WITH) => self.converted(data),
            Data::Enum(data) => self.choice(data, options, case),
            Data::Struct(data) => match self.payload(&data.fields, case) {
                Some(Payload::Unit) => Body::Record(Vec::new()),
                Some(Payload::Record(fields)) => Body::Record(fields),
                Some(Payload::Newtype(mut field)) => {
                    let why = "has no effect inside a newtype; put it on the type, or on the \
                               property that holds one";
                    field.options.refuse(|_| true, why, self.errors);
                    Body::Newtype(field)
                }
                None => Body::Unsupported,
            },
        }
    }

    fn converted(&mut self, data: &Data) -> Body<'a> {
        let (variants, mut fields): (Vec<_>, Vec<_>) = match data {
            Data::Enum(data) => (data.variants.iter().collect(), Vec::new()),
            Data::Struct(data) => (Vec::new(), data.fields.iter().collect()),
            Data::Union(_) => Default::default(),
        };
        fields.extend(variants.iter().flat_map(|variant| &variant.fields));
        let of_variants = variants.iter().flat_map(|variant| &variant.attrs);
        for attribute in of_variants.chain(fields.iter().flat_map(|field| &field.attrs)) {
            if attribute.path().is_ident("managed") {
                let message = "this has no effect, since the type is converted as a whole by \
                               `from_str` or `with`; remove it";
                self.errors.at(attribute, message);
            }
        }
        let units = || variants.iter().filter(|variant| variant.fields.is_empty());
        let unit = units().find(|unit| is_std_default(&unit.attrs)).or_else(|| units().next());
        Body::Converted(unit.map(|variant| echo(&variant.ident)))
    }

    fn choice(&mut self, data: &'a DataEnum, options: &Options, case: Option<Case>) -> Body<'a> {
        if data.variants.is_empty() {
            let message = "an enum with no variants has no value to configure; add a variant";
            return self.unsupported(&self.item.ident, message);
        }
        let variants: Vec<_> = data.variants.iter().map(|it| self.variant(it, case)).collect();
        let Some(variants) = variants.into_iter().collect::<Option<Vec<_>>>() else {
            return Body::Unsupported;
        };
        let has_data = variants.iter().any(|variant| !matches!(variant.payload, Payload::Unit));
        if has_data || options.has(TAG) { Body::Enum(variants) } else { Body::Choice(variants) }
    }

    fn variant(&mut self, variant: &'a syn::Variant, case: Option<Case>) -> Option<Variant<'a>> {
        let mut options = self.options(&variant.attrs, &ON_VARIANT);
        check::rename_all_has_names(&mut options, &variant.fields, self.errors);
        let field_case = self.case(&options);
        let mut payload = self.payload(&variant.fields, field_case)?;
        check::payload_options(&mut payload, self.errors);
        let rename = |name: &str| {
            case.map_or_else(|| plain_variant_name(name), |case| case.of_variant(name))
        };
        Some(Variant {
            ident: echo(&variant.ident),
            name: name(&variant.ident, &options, rename),
            is_default: options.has(DEFAULT) || is_std_default(&variant.attrs),
            notes: Notes::of(&variant.attrs),
            options,
            payload,
        })
    }

    fn payload(&mut self, fields: &'a Fields, case: Option<Case>) -> Option<Payload<'a>> {
        let mut parsed: Vec<_> = fields.iter().map(|field| self.field(field, case)).collect();
        match fields {
            Fields::Named(_) => Some(Payload::Record(parsed)),
            _ if parsed.len() > 1 => {
                let message = "files need a name for each of several fields; name them, or mark \
                               the type `#[managed(from_str)]` to write it as text";
                self.errors.at(fields, message);
                None
            }
            _ => Some(parsed.pop().map_or(Payload::Unit, |only| Payload::Newtype(Box::new(only)))),
        }
    }

    fn field(&mut self, field: &'a syn::Field, case: Option<Case>) -> Field<'a> {
        let mut options = self.options(&field.attrs, &ON_FIELD);
        check::field_options(&mut options, self.errors);
        check::flattened_container(&mut options, &field.ty, self.errors);
        let rename = |name: &str| case.map_or_else(|| name.to_owned(), |case| case.of_field(name));
        let (member, name) = match &field.ident {
            Some(ident) => (Member::Named(echo(ident)), name(ident, &options, rename)),
            None => (Member::from(0), Name { text: String::new(), span: Span::call_site() }),
        };
        let ty = transplant(&field.ty, self.own_type);
        let is_parameter =
            |word: &Ident| self.item.generics.type_params().any(|it| it.ident == *word);
        Field {
            member,
            name,
            written_type: &field.ty,
            is_generic: !self.item.generics.params.is_empty() && mentions(&ty, is_parameter),
            is_recursive: bounds::without_owner(ty.clone(), &self.item.ident).is_some(),
            ty,
            notes: Notes::of(&field.attrs),
            options,
        }
    }
}

fn name(ident: &Ident, options: &Options, rename: impl Fn(&str) -> String) -> Name {
    match options.text(RENAME) {
        Some(given) => Name { text: given.value(), span: given.span() },
        None => Name { text: rename(&ident.unraw().to_string()), span: ident.span() },
    }
}

fn is_std_default(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("default"))
}
