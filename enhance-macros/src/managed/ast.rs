//! A managed type, as the expansion needs it.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Generics, Member, Type, Visibility};

use super::keys::{SKIP, WITH};
use crate::common::options::Options;
use crate::common::{CratePath, Notes};

pub struct Input<'a> {
    pub visibility: &'a Visibility,
    pub ident: Ident,
    /// As declared, with any `Self` spelled out.
    pub generics: Generics,
    /// The name with its arguments, valid in types and in expressions.
    pub own_type: TokenStream,
    pub library: CratePath,
    pub notes: Notes,
    pub options: Options,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    /// A struct with named fields, or with none.
    Record(Vec<Field<'a>>),
    Newtype(Box<Field<'a>>),
    /// An enum without data or a tag.
    Choice(Vec<Variant<'a>>),
    Enum(Vec<Variant<'a>>),
    /// A scalar through `from_str` or `with`, and a unit variant that can be its placeholder.
    Converted(Option<Ident>),
    /// An error has been reported.
    Unsupported,
}

pub struct Field<'a> {
    pub member: Member,
    /// The name in files, which is empty for an unnamed field.
    pub name: Name,
    pub written_type: &'a Type,
    /// The type, valid inside any impl.
    pub ty: TokenStream,
    /// Whether the type depends on a type parameter.
    pub is_generic: bool,
    /// Whether the type names its owner.
    pub is_recursive: bool,
    pub notes: Notes,
    pub options: Options,
}

pub struct Variant<'a> {
    pub ident: Ident,
    pub name: Name,
    pub is_default: bool,
    pub notes: Notes,
    pub options: Options,
    pub payload: Payload<'a>,
}

pub enum Payload<'a> {
    Unit,
    Newtype(Box<Field<'a>>),
    Record(Vec<Field<'a>>),
}

/// A name in files, and the token that it comes from.
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Field<'_> {
    pub fn converter(&self) -> Option<&Type> {
        self.options.ty(WITH)
    }
}

impl<'a> Variant<'a> {
    pub fn fields(&self) -> &[Field<'a>] {
        match &self.payload {
            Payload::Unit => &[],
            Payload::Newtype(field) => std::slice::from_ref(field),
            Payload::Record(fields) => fields,
        }
    }
}

/// The fields that are properties, in the order of their positions.
pub fn properties<'f, 'a>(fields: &'f [Field<'a>]) -> impl Iterator<Item = &'f Field<'a>> {
    fields.iter().filter(|field| !field.options.has(SKIP))
}
