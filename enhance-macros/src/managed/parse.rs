//! Turns a struct or an enum into a [`ManagedType`].

use std::collections::HashSet;

use darling::util::{Flag, PreservedStrExpr};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DataEnum, DeriveInput, Fields, LitStr, Member, Type, parse_quote};

use super::ast::{Body, ExternalName, Field, ManagedType, Payload, Variant};
use super::bounds::remove_owner;
use super::case::{Case, default_variant_name};
use super::check_options::{FieldOwner, field_options, type_options, variant_options};
use super::like_serde::{SerdeType, read_field, read_type, read_variant};
use super::options::{FieldOptions, TypeOptions};
use crate::common::errors::Errors;
use crate::common::generics::{is_type_parameter, replace_self_in_generics};
use crate::common::notes::Notes;
use crate::common::options::Keyed;
use crate::common::spans::{generated_ident, replace_self};
use crate::common::syntax::{first_argument_if_named, is_named};
use crate::common::tokens::mentions;

pub fn managed_type<'a>(item: &'a DeriveInput, errors: &mut Errors) -> ManagedType<'a> {
    let ident = generated_ident(&item.ident);
    let (_, arguments, _) = item.generics.split_for_impl();
    let turbofish = arguments.as_turbofish();
    let self_type = quote!(#ident #turbofish);
    let mut options = type_options(item, errors);
    let serde = read_type(item, &mut options, errors);
    let body =
        BodyParser { item, self_type: &self_type, serde: serde.as_ref(), errors }.body(&options);
    ManagedType {
        visibility: &item.vis,
        ident,
        generics: replace_self_in_generics(&item.generics, &self_type),
        self_type,
        crate_path: options.crate_path.or_from_attributes(&item.attrs),
        notes: Notes::of(&item.attrs),
        options,
        serde,
        body,
    }
}

struct BodyParser<'a, 'p> {
    item: &'a DeriveInput,
    self_type: &'p TokenStream,
    serde: Option<&'p SerdeType>,
    errors: &'p mut Errors,
}

impl<'a> BodyParser<'a, '_> {
    fn body(&mut self, options: &TypeOptions) -> Body<'a> {
        let item = self.item;
        let case = self.case(options.rename_all.as_ref());
        if let Some(parameter) = item.generics.lifetimes().next() {
            let message = "a managed type must be `'static`; remove the lifetimes and own the data";
            return self.unsupported(&parameter.lifetime, message);
        }
        let is_converted = options.from_str.is_present() || options.with.is_some();
        match &item.data {
            Data::Union(data) => {
                self.unsupported(data.union_token, "a union cannot be managed; use an enum")
            }
            Data::Struct(data) if is_converted => {
                self.reject_options_on_fields(&data.fields);
                Body::Converted { unit_variant: None }
            }
            Data::Enum(data) if is_converted => self.converted_enum(data),
            Data::Struct(data) if self.serde.is_some_and(|serde| serde.is_transparent) => {
                self.transparent(&data.fields)
            }
            Data::Struct(data) => match self.payload(&data.fields, FieldOwner::Struct, case) {
                Some(Payload::Unit) => Body::Struct(Vec::new()),
                Some(Payload::Named(fields)) => Body::Struct(fields),
                Some(Payload::Newtype(field)) => Body::Newtype { field, skipped: Vec::new() },
                None => Body::Unsupported,
            },
            Data::Enum(data) => self.enum_body(data, options, case),
        }
    }

    /// A struct with serde's `transparent`, which files cannot tell from its one field.
    fn transparent(&mut self, fields: &'a Fields) -> Body<'a> {
        let mut skipped = Vec::new();
        let mut read = Vec::new();
        for (position, written) in fields.iter().enumerate() {
            let mut field = self.field(written, fields, FieldOwner::Struct, None);
            if written.ident.is_none() {
                field.member = Member::from(position);
            }
            // serde also leaves out a field that has a default, and a marker.
            let is_skipped = field.options.skip.is_present()
                || (fields.len() > 1
                    && (field.serde.default.is_some() || is_named(&written.ty, "PhantomData")));
            if is_skipped {
                field.options.skip = Flag::present();
                skipped.push(field);
                continue;
            }
            let mut attributes = written.attrs.iter();
            if let Some(attribute) =
                attributes.find(|attribute| attribute.path().is_ident("managed"))
                && written.ident.is_some()
            {
                let message = "this has no effect inside a `transparent` struct; put it on the \
                               type, or on the property that holds one";
                self.errors.at(attribute, message);
            }
            read.push(field);
        }
        match <[Field<'a>; 1]>::try_from(read) {
            Ok([field]) => Body::Newtype { field: Box::new(field), skipped },
            Err(_) => {
                let message = "a `transparent` struct needs exactly one field that is not skipped";
                self.unsupported(&self.item.ident, message)
            }
        }
    }

    fn case(&mut self, rename_all: Option<&LitStr>) -> Option<Case> {
        self.errors.ok_or_report(Case::parse(rename_all?))
    }

    fn unsupported(&mut self, tokens: impl ToTokens, message: &str) -> Body<'a> {
        self.errors.at(tokens, message);
        Body::Unsupported
    }

    fn converted_enum(&mut self, data: &DataEnum) -> Body<'a> {
        for variant in &data.variants {
            self.reject_options(&variant.attrs);
        }
        for variant in &data.variants {
            self.reject_options_on_fields(&variant.fields);
        }
        let units: Vec<_> =
            data.variants.iter().filter(|variant| variant.fields.is_empty()).collect();
        let unit = units.iter().find(|unit| has_std_default(&unit.attrs)).or(units.first());
        Body::Converted { unit_variant: unit.map(|unit| generated_ident(&unit.ident)) }
    }

    fn reject_options_on_fields(&mut self, fields: &Fields) {
        for field in fields {
            self.reject_options(&field.attrs);
        }
    }

    /// Reports each `#[managed]` on a part of a type that is converted as a whole.
    fn reject_options(&mut self, attributes: &[Attribute]) {
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("managed"))
        {
            let message = "this has no effect, since the type is converted as a whole by \
                           `from_str` or `with`; remove it";
            self.errors.at(attribute, message);
        }
    }

    fn enum_body(
        &mut self,
        data: &'a DataEnum,
        options: &TypeOptions,
        case: Option<Case>,
    ) -> Body<'a> {
        if data.variants.is_empty() {
            let message = "an enum with no variants has no value to configure; add a variant";
            return self.unsupported(&self.item.ident, message);
        }
        // Parse every variant before giving up, so that all their errors are reported.
        let variants: Vec<_> =
            data.variants.iter().filter_map(|variant| self.variant(variant, case)).collect();
        if variants.len() < data.variants.len() {
            return Body::Unsupported;
        }
        let has_data = variants.iter().any(|variant| !matches!(variant.payload, Payload::Unit));
        if has_data || options.tag.is_some() {
            Body::Enum(variants)
        } else {
            Body::Choice(variants)
        }
    }

    /// `case` is the enum's `rename_all`. The variant's own applies to its fields.
    fn variant(&mut self, variant: &'a syn::Variant, case: Option<Case>) -> Option<Variant<'a>> {
        let mut options = variant_options(variant, self.errors);
        let is_skipped =
            self.serde.is_some_and(|serde| read_variant(variant, serde, &mut options, self.errors));
        let keeps_rust_name = self.serde.is_some();
        let field_case = self.case(options.rename_all.as_ref());
        let payload = self.payload(&variant.fields, FieldOwner::Variant, field_case)?;
        let apply_case = |name: &str| match case {
            Some(case) => case.apply_to_variant(name),
            None if keeps_rust_name => name.to_owned(),
            None => default_variant_name(name),
        };
        let name = external_name(&variant.ident, options.rename.as_ref(), apply_case);
        if self.serde.is_some() {
            remove_repeated(&mut options.alias, &name);
        }
        Some(Variant {
            is_skipped,
            ident: generated_ident(&variant.ident),
            name,
            is_default: options.default.is_present() || has_std_default(&variant.attrs),
            notes: Notes::of(&variant.attrs),
            options,
            payload,
        })
    }

    /// Returns `None` after it has reported that the fields are not supported.
    fn payload(
        &mut self,
        fields: &'a Fields,
        owner: FieldOwner,
        case: Option<Case>,
    ) -> Option<Payload<'a>> {
        let mut parsed: Vec<_> =
            fields.iter().map(|field| self.field(field, fields, owner, case)).collect();
        if matches!(fields, Fields::Named(_)) {
            return Some(Payload::Named(parsed));
        }
        if parsed.len() > 1 {
            let message = "files need a name for each of several fields; name them, or mark the \
                           type `#[managed(from_str)]` to write it as text";
            self.errors.at(fields, message);
            return None;
        }
        match parsed.pop() {
            Some(only) => Some(Payload::Newtype(Box::new(only))),
            None => Some(Payload::Unit),
        }
    }

    /// No value of such a struct can ever be built.
    fn reject_box_of_owner(&mut self, ty: &Type) {
        let Some(Type::Path(boxed)) = first_argument_if_named(ty, "Box") else { return };
        // After `::`, it is another module's type of the same name.
        let [name] = Vec::from_iter(&boxed.path.segments)[..] else { return };
        if name.ident == self.item.ident || name.ident == "Self" {
            let message = "a struct that always holds a box of itself never ends; put the box in \
                           an `Option`";
            self.errors.at(ty, message);
        }
    }

    /// The field is then skipped, so that the compiler adds no errors of its own.
    fn reject_boxed_trait(&mut self, ty: &Type, options: &mut FieldOptions) {
        let is_converted =
            options.with.is_some() || options.from_str.is_present() || options.serde.is_present();
        if is_converted || options.skip.is_present() || !holds_boxed_trait(ty) {
            return;
        }
        let message = "a property cannot hold a boxed trait object; use `ModelSet<dyn Trait>`, \
                       `ModelMap<dyn Trait>` or an enum, or mark the field `#[managed(skip)]`";
        self.errors.at(ty, message);
        let value = PreservedStrExpr(parse_quote!(()));
        let default = Some(Keyed { key_span: Span::call_site(), value });
        *options = FieldOptions { skip: Flag::present(), default, ..FieldOptions::default() };
    }

    fn field(
        &mut self,
        field: &'a syn::Field,
        siblings: &Fields,
        owner: FieldOwner,
        case: Option<Case>,
    ) -> Field<'a> {
        let mut options = field_options(field, siblings, owner, self.errors);
        let serde = self.serde.map(|serde| read_field(field, serde, &mut options, self.errors));
        if serde.is_none() && field.ident.is_some() {
            self.reject_boxed_trait(&field.ty, &mut options);
        }
        let apply_case = |name: &str| match case {
            Some(case) => case.apply_to_field(name),
            None => name.to_owned(),
        };
        let name = match &field.ident {
            Some(ident) => external_name(ident, options.rename.as_ref(), apply_case),
            None => ExternalName { text: String::new(), span: Span::call_site() },
        };
        if serde.is_some() {
            remove_repeated(&mut options.alias, &name);
        }
        let member = match &field.ident {
            Some(ident) => Member::Named(generated_ident(ident)),
            None => Member::from(0),
        };
        if matches!(owner, FieldOwner::Struct) && field.ident.is_some() && options.with.is_none() {
            self.reject_box_of_owner(&field.ty);
        }
        let ty = replace_self(&field.ty, self.self_type);
        let generics = &self.item.generics;
        // Most types have no parameters, and then the search can be skipped.
        let is_generic = !generics.params.is_empty()
            && mentions(&ty, |ident| is_type_parameter(generics, ident));
        Field {
            member,
            name,
            written_type: &field.ty,
            is_generic,
            is_recursive: remove_owner(ty.clone(), &self.item.ident).is_some(),
            ty,
            notes: Notes::of(&field.attrs),
            serde: serde.unwrap_or_default(),
            options,
        }
    }
}

/// Whether `ty` is a `Box<dyn Trait>` or an `Arc` of one, alone or in a `Vec` or an `Option`.
fn holds_boxed_trait(ty: &Type) -> bool {
    let inside = |names: [&str; 2]| names.iter().find_map(|name| first_argument_if_named(ty, name));
    matches!(inside(["Box", "Arc"]), Some(Type::TraitObject(_)))
        || inside(["Vec", "Option"]).is_some_and(holds_boxed_trait)
}

/// serde allows an alias that repeats the name or another alias.
fn remove_repeated(aliases: &mut Vec<LitStr>, name: &ExternalName) {
    let mut seen = HashSet::from([name.text.clone()]);
    aliases.retain(|alias| seen.insert(alias.value()));
}

fn external_name(
    ident: &Ident,
    rename: Option<&LitStr>,
    apply_case: impl Fn(&str) -> String,
) -> ExternalName {
    match rename {
        Some(name) => ExternalName { text: name.value(), span: name.span() },
        None => ExternalName { text: apply_case(&ident.unraw().to_string()), span: ident.span() },
    }
}

/// Whether a variant has the `#[default]` of `#[derive(Default)]`.
fn has_std_default(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("default"))
}
