//! The `#[serde]` attributes of a field.

use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::attributes::{SerdeOption, SerdeOptions};
use super::types::{SerdeType, has_managed_attribute};
use crate::common::errors::Errors;
use crate::common::spans::generated_ident;
use crate::common::syntax::is_named;
use crate::managed::foreign::{has_no_paths, innermost};
use crate::managed::options::FieldOptions;

/// What a field of a type without `like_serde` has too, as the default.
#[derive(Default)]
pub struct SerdeField {
    pub default: Option<SerdeDefault>,
    /// Whether it must be set, unless its type is an `Option`.
    pub is_needed: bool,
}

/// A default that is exactly of the field's type.
pub struct SerdeDefault {
    pub expr: TokenStream,
    /// What the schema says was written.
    pub text: String,
    pub span: Span,
    pub source: DefaultSource,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefaultSource {
    /// `Default` for the field's type.
    Trait,
    Function,
    /// The same field of the struct's default.
    Owner,
}

impl SerdeDefault {
    fn by_trait(span: Span) -> Self {
        let expr = quote_spanned!(span=> __e::Default::default());
        Self { expr, text: "Default::default()".to_owned(), span, source: DefaultSource::Trait }
    }

    fn of_option(option: &SerdeOption, errors: &mut Errors) -> Self {
        let span = option.name.span();
        match (option.function(errors), &option.value) {
            (Some(function), Some(text)) => Self {
                expr: quote!(#function()),
                text: format!("{}()", text.value()),
                span,
                source: DefaultSource::Function,
            },
            _ => Self::by_trait(span),
        }
    }

    fn from_owner(field: &syn::Field, owner: &SerdeType) -> Option<Self> {
        let (whole, text) = owner.default.as_ref()?;
        let name = field.ident.as_ref()?;
        let member = generated_ident(name);
        Some(Self {
            expr: quote!(#whole.#member),
            text: format!("{text}.{name}"),
            span: name.span(),
            source: DefaultSource::Owner,
        })
    }

    /// Whether the field's type has to implement `Default`.
    pub fn needs_trait(&self) -> bool {
        self.source == DefaultSource::Trait
    }

    /// Whether the field declares it, as opposed to the struct.
    pub fn is_own(&self) -> bool {
        self.source != DefaultSource::Owner
    }
}

pub fn read_field(
    field: &syn::Field,
    owner: &SerdeType,
    options: &mut FieldOptions,
    errors: &mut Errors,
) -> SerdeField {
    let mut serde = SerdeOptions::of(&field.attrs, errors);
    let own_default = serde.take("default").map(|option| SerdeDefault::of_option(&option, errors));
    let mut default = own_default.or_else(|| SerdeDefault::from_owner(field, owner));
    let is_named_field = field.ident.is_some();

    if let Some(skip) = serde.take_skip() {
        if !is_named_field && !owner.is_transparent {
            let advice =
                "give the field a name, or read the type with `#[managed(with = Converter)]`";
            SerdeOption { name: skip, value: None }.reject(advice, errors);
        } else if has_managed_attribute(field) {
            // Options of ours win, and any but `skip` are for a property.
            default = default.or(Some(SerdeDefault::by_trait(skip.span())));
        } else {
            options.skip = Flag::present();
        }
    }
    if options.skip.is_present() {
        return SerdeField { default, is_needed: false };
    }

    let has_own_key = options.rename.is_some() || options.with.is_some();
    if serde.take("flatten").is_some() && !has_own_key {
        options.flatten = Flag::present();
    }
    options.rename = options.rename.take().or(serde.take_value("rename"));
    options.alias.extend(std::iter::from_fn(|| serde.take_value("alias")));
    reject_rest(serde, field, options, errors);
    if options.verbatim.is_none() && !has_no_paths(&field.ty) {
        options.verbatim = Some(true);
    }

    let is_flattened = options.flatten.is_present();
    if is_flattened && default.is_none() && is_named(&field.ty, "Option") {
        default = Some(SerdeDefault::by_trait(field.ty.span()));
    }
    let has_own_start =
        options.default.is_some() || options.required.is_present() || options.name.is_present();
    if has_own_start || !is_named_field {
        return SerdeField::default();
    }
    SerdeField { is_needed: default.is_none() && !is_flattened, default }
}

fn reject_rest(
    serde: SerdeOptions,
    field: &syn::Field,
    options: &FieldOptions,
    errors: &mut Errors,
) {
    let says_how_to_read =
        options.with.is_some() || options.one_or_many.is_present() || options.verbatim.is_some();
    for option in serde.into_rest() {
        let is_reader = option.name == "with" || option.name == "deserialize_with";
        if !(is_reader && (says_how_to_read || reads_our_durations(&option, field))) {
            let advice = "say how to read the field, with `#[managed(from_str)]`, \
                          `#[managed(serde)]`, `#[managed(one_or_many)]` or \
                          `#[managed(with = Converter)]`";
            option.reject(advice, errors);
        }
    }
}

/// The `humantime_serde` crate reads a `Duration` in the notation that we do.
fn reads_our_durations(option: &SerdeOption, field: &syn::Field) -> bool {
    let module = option.value.as_ref().map(syn::LitStr::value).unwrap_or_default();
    module.split("::").any(|segment| segment == "humantime_serde")
        && is_named(innermost(&field.ty), "Duration")
}
