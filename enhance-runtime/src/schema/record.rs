//! The tables of derived structs and enums.

use std::fmt;

use super::{Notes, Schema, SchemaFn, Validator};
use crate::data::Item;
use crate::erased::{Boxed, Erased};
use crate::scope::Scope;
use crate::value::Value;

/// Reaches the field behind the property at a position. For an enum, the position counts within
/// the current variant.
#[derive(Clone, Copy)]
pub struct Access {
    /// For reading.
    pub field: fn(&Erased, usize) -> &Erased,
    /// For writing.
    pub field_mut: fn(&mut Erased, usize) -> &mut Erased,
}

/// A struct with named fields.
pub struct Struct {
    /// The fields that are not skipped.
    pub properties: &'static [PropertySchema],
    /// Reaches them.
    pub access: Access,
    /// A value whose fields are empty or placeholders; the runtime writes the defaults.
    pub blank: fn() -> Boxed,
}

/// An enum with data.
pub struct Enum {
    /// In the order in which they were declared.
    pub variants: &'static [Variant],
    /// The key that holds the variant's name, where the enum is tagged internally.
    pub tag: Option<&'static str>,
    /// The position of a value's variant.
    pub current: fn(&Erased) -> usize,
    /// Reaches the current variant's fields.
    pub access: Access,
}

/// A variant of an enum, with or without data.
pub struct Variant {
    /// The name in files.
    pub name: &'static str,
    /// Other names that are accepted.
    pub aliases: &'static [&'static str],
    /// Docs and stability.
    pub notes: Notes,
    /// Whether a property of the enum's type starts as this variant.
    pub is_default: bool,
    /// A newtype variant has exactly one, whose name is empty.
    pub properties: &'static [PropertySchema],
    /// Builds the variant.
    pub form: VariantForm,
}

/// How a variant is built.
pub enum VariantForm {
    /// It has no fields.
    Unit(fn() -> Boxed),
    /// It is built around its one unnamed field.
    Newtype(fn(Boxed) -> Boxed),
    /// It starts with blank fields.
    Struct(fn() -> Boxed),
}

/// One property of a managed type.
pub struct PropertySchema {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub schema: SchemaFn,
    #[doc(hidden)]
    pub docs: &'static str,
    /// `None` for a property with no options, which is the fast and the common case.
    #[doc(hidden)]
    pub options: Option<&'static PropertyOptions>,
    #[doc(hidden)]
    pub default: Option<DefaultValue>,
    /// The field's name in Rust, with any `r#`.
    #[doc(hidden)]
    pub field: &'static str,
}

/// `#[managed(default = ..)]`.
#[derive(Clone, Copy)]
pub struct DefaultValue {
    /// The expression as it was written.
    pub text: &'static str,
    /// Evaluates it.
    pub make: fn() -> Item,
}

/// The `#[managed(..)]` options of a field that change how it is written or checked.
#[allow(missing_docs)]
pub struct PropertyOptions {
    pub aliases: &'static [&'static str],
    pub deprecated: Option<&'static str>,
    /// Receives the field, or the value inside it where the field is a `Property`.
    pub validate: Option<Validator>,
    pub incubating: bool,
    pub required: bool,
    pub read_only: bool,
    pub flatten: bool,
    pub append: bool,
    pub secret: bool,
    pub internal: bool,
    /// `#[managed(name)]`.
    pub is_element_name: bool,
}

impl PropertyOptions {
    /// No option is given.
    pub const NONE: Self = Self {
        aliases: &[],
        deprecated: None,
        validate: None,
        incubating: false,
        required: false,
        read_only: false,
        flatten: false,
        append: false,
        secret: false,
        internal: false,
        is_element_name: false,
    };
}

impl PropertySchema {
    /// A property with no options and no default, whose field has the same name.
    #[doc(hidden)]
    pub const fn new(name: &'static str, schema: SchemaFn, docs: &'static str) -> Self {
        Self { name, schema, docs, options: None, default: None, field: name }
    }

    #[doc(hidden)]
    #[inline]
    pub fn options(&self) -> &'static PropertyOptions {
        self.options.unwrap_or(&PropertyOptions::NONE)
    }

    #[doc(hidden)]
    pub fn notes(&self) -> Notes {
        let options = self.options();
        Notes { docs: self.docs, deprecated: options.deprecated, incubating: options.incubating }
    }

    /// The name in files, scripts, errors and docs.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The schema of the property's type.
    #[inline]
    pub fn schema(&self) -> &'static Schema {
        (self.schema)()
    }

    /// The field's doc comment, as Markdown.
    pub fn docs(&self) -> String {
        self.notes().markdown()
    }

    /// Other names that are accepted.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.options().aliases
    }

    /// The `default = ..` expression as it was written, unless the property is secret.
    pub fn default_expression(&self) -> Option<&'static str> {
        self.default.filter(|_| !self.is_secret()).map(|default| default.text)
    }

    /// Whether it is marked `required`, or has no default and a type with no empty value.
    pub fn is_required(&self) -> bool {
        self.options().required || (self.default.is_none() && !self.schema().has_empty_value())
    }

    /// Whether it cannot be replaced.
    pub fn is_read_only(&self) -> bool {
        self.options().read_only || self.options().is_element_name
    }

    /// Whether its value is masked.
    pub fn is_secret(&self) -> bool {
        self.options().secret
    }

    /// Whether it is for Rust code only.
    pub fn is_internal(&self) -> bool {
        self.options().internal
    }

    /// Whether it may still change.
    pub fn is_incubating(&self) -> bool {
        self.options().incubating
    }

    /// The note of `#[deprecated]`, which may be empty.
    pub fn deprecation(&self) -> Option<&'static str> {
        self.options().deprecated
    }
}

impl fmt::Debug for PropertySchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PropertySchema")
            .field("name", &self.name)
            .field("type", &self.schema().name())
            .field("docs", &self.docs())
            .field("default", &self.default_expression())
            .field("deprecated", &self.deprecation())
            .finish_non_exhaustive()
    }
}

/// A public method of an `#[enhance]` impl block.
pub struct Method {
    /// The method's name, less any `r#`.
    pub name: &'static str,
    /// Docs and stability.
    pub notes: Notes,
    /// Without the receiver and any `&Scope`.
    pub parameters: &'static [Parameter],
    /// The Rust type that it returns, as it was written.
    pub returns: Option<&'static str>,
    /// Whether it takes `&mut self`.
    pub mutates: bool,
    /// Calls it.
    pub invoke: fn(&mut Erased, &mut Arguments<'_>) -> Result<Value, String>,
}

/// A parameter of an exposed method.
pub struct Parameter {
    /// Its name in Rust.
    pub name: &'static str,
    /// For a reference, the schema of its owned form.
    pub schema: SchemaFn,
}

/// The converted arguments of one call.
pub struct Arguments<'a> {
    pub(crate) values: std::vec::IntoIter<Boxed>,
    pub(crate) scope: &'a Scope,
}

impl<'a> Arguments<'a> {
    /// The next argument, as the type that its [`Parameter`] names.
    pub fn take<T: std::any::Any>(&mut self) -> T {
        crate::erased::unbox(self.values.next().unwrap_or_else(|| crate::erased::mismatch()))
    }

    /// The scope of the receiver.
    pub fn scope(&self) -> &'a Scope {
        self.scope
    }
}
