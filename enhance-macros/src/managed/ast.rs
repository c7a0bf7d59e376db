//! A managed type after parsing, with everything that the expansion needs.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Generics, LitStr, Member, Type, Visibility};

use super::like_serde::{SerdeField, SerdeType};
use super::options::{FieldOptions, TypeOptions, VariantOptions};
use crate::common::crate_path::CratePath;
use crate::common::notes::Notes;

pub struct ManagedType<'a> {
    pub visibility: &'a Visibility,
    pub ident: Ident,
    /// As declared, with each `Self` replaced by `self_type`.
    pub generics: Generics,
    /// The name with its arguments. It has the form `Job::<T>`, which is also valid in expressions.
    pub self_type: TokenStream,
    /// From `options`, or else from an `#[enhance]` on the same item.
    pub crate_path: CratePath,
    pub notes: Notes,
    pub options: TypeOptions,
    /// Present under `like_serde`.
    pub serde: Option<SerdeType>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    /// A struct with named fields, or with none.
    Struct(Vec<Field<'a>>),
    /// A struct with one unnamed field. Under serde's `transparent` it may have a name, and
    /// `skipped` fields beside it.
    Newtype { field: Box<Field<'a>>, skipped: Vec<Field<'a>> },
    /// An enum without data or a tag. It is written as the name of a variant.
    Choice(Vec<Variant<'a>>),
    /// An enum with data or a tag.
    Enum(Vec<Variant<'a>>),
    /// A type that `from_str` or `with` converts as a whole. If it has a unit variant, a property
    /// can hold that until it is set.
    Converted { unit_variant: Option<Ident> },
    /// A type that cannot be managed. The error has been reported.
    Unsupported,
}

pub struct Field<'a> {
    pub member: Member,
    /// Empty for an unnamed field.
    pub name: ExternalName,
    /// The type as the user wrote it.
    pub written_type: &'a Type,
    /// The type with each `Self` replaced, so that it is valid in any impl.
    pub ty: TokenStream,
    /// Whether the type mentions a type parameter.
    pub is_generic: bool,
    /// Whether the type mentions the struct or enum that the field is in.
    pub is_recursive: bool,
    pub notes: Notes,
    pub options: FieldOptions,
    pub serde: SerdeField,
}

pub struct Variant<'a> {
    pub ident: Ident,
    pub name: ExternalName,
    /// Whether it has `#[managed(default)]` or the standard `#[default]`.
    pub is_default: bool,
    /// Whether serde's `skip` leaves it to Rust code.
    pub is_skipped: bool,
    pub notes: Notes,
    pub options: VariantOptions,
    pub payload: Payload<'a>,
}

/// The fields of a variant or a struct.
pub enum Payload<'a> {
    Unit,
    Newtype(Box<Field<'a>>),
    Named(Vec<Field<'a>>),
}

/// The name of a field or a variant in files, scripts and messages, after any renaming.
pub struct ExternalName {
    pub text: String,
    /// The span of the `rename` string, or else of the identifier.
    pub span: Span,
}

impl Field<'_> {
    /// The names that are accepted besides its own: its aliases, and then its old names.
    pub fn other_names(&self) -> impl Iterator<Item = &LitStr> {
        self.options.alias.iter().chain(&self.options.renamed_from)
    }
}

impl<'a> Variant<'a> {
    /// See [`Field::other_names`].
    pub fn other_names(&self) -> impl Iterator<Item = &LitStr> {
        self.options.alias.iter().chain(&self.options.renamed_from)
    }

    pub fn fields(&self) -> &[Field<'a>] {
        match &self.payload {
            Payload::Unit => &[],
            Payload::Newtype(field) => std::slice::from_ref(field),
            Payload::Named(fields) => fields,
        }
    }
}

/// The fields that are properties, which is all that have no `skip`. Generated code identifies a
/// property by its index in this sequence.
pub fn properties<'f, 'a>(fields: &'f [Field<'a>]) -> impl Iterator<Item = &'f Field<'a>> {
    fields.iter().filter(|field| !field.options.skip.is_present())
}

/// The properties that have a key in their owner's table. A flattened property has none.
pub fn keyed_properties<'f, 'a>(fields: &'f [Field<'a>]) -> impl Iterator<Item = &'f Field<'a>> {
    properties(fields).filter(|field| !field.options.flatten.is_present())
}
