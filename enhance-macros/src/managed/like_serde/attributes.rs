//! Splits `#[serde(..)]` into options, keeping only what concerns deserializing.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, ExprPath, LitStr, Token, token};

use crate::common::errors::Errors;

/// The options that do not change which value a file gives.
const IGNORED: &[&str] = &[
    "bound",
    "crate",
    "expecting",
    "getter",
    "into",
    "serialize_with",
    "skip_serializing",
    "skip_serializing_if",
];

pub struct SerdeOption {
    pub name: Ident,
    /// The `"b"` of both `rename = "b"` and `rename(serialize = "a", deserialize = "b")`.
    pub value: Option<LitStr>,
}

/// The options of one item. Each is taken out as it is used, so the unsupported ones are left.
pub struct SerdeOptions(Vec<SerdeOption>);

impl SerdeOptions {
    pub fn of(attributes: &[Attribute], errors: &mut Errors) -> Self {
        let mut options = Self(Vec::new());
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("serde")) {
            errors.ok_or_report(attribute.parse_nested_meta(|meta| options.read(&meta)));
        }
        options.0.retain(|option| !IGNORED.iter().any(|ignored| option.name == ignored));
        options
    }

    fn read(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let name = meta.path.require_ident()?.unraw();
        if meta.input.peek(token::Paren) {
            return meta.parse_nested_meta(|direction| {
                let value = Some(direction.value()?.parse()?);
                if direction.path.is_ident("deserialize") {
                    self.0.push(SerdeOption { name: name.clone(), value });
                }
                Ok(())
            });
        }
        let value = if meta.input.peek(Token![=]) { Some(meta.value()?.parse()?) } else { None };
        self.0.push(SerdeOption { name, value });
        Ok(())
    }

    pub fn take(&mut self, name: &str) -> Option<SerdeOption> {
        let position = self.0.iter().position(|option| option.name == name)?;
        Some(self.0.remove(position))
    }

    pub fn take_value(&mut self, name: &str) -> Option<LitStr> {
        self.take(name)?.value
    }

    /// Takes `skip` and `skip_deserializing`, and returns the name of one that was there.
    pub fn take_skip(&mut self) -> Option<Ident> {
        let skip = self.take("skip");
        self.take("skip_deserializing").or(skip).map(|option| option.name)
    }

    pub fn into_rest(self) -> Vec<SerdeOption> {
        self.0
    }
}

impl SerdeOption {
    /// The function in `default = "function"`.
    pub fn function(&self, errors: &mut Errors) -> Option<ExprPath> {
        errors.ok_or_report(self.value.as_ref()?.parse())
    }

    /// Reports that the option cannot be followed, with the `advice` for what to write.
    pub fn reject(&self, advice: &str, errors: &mut Errors) {
        errors.at(
            &self.name,
            format!("`like_serde` cannot follow serde's `{}`; {advice}", self.name),
        );
    }
}
