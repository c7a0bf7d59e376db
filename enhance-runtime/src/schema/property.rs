//! The methods of properties and variants.

use std::fmt;

use super::notes::Notes;
use super::tables::{
    Enum, PropertyOptions, PropertySchema, Schema, SchemaFn, Tagging, Variant, VariantForm,
};
use crate::conversion::PathHandling;
use crate::names::{Matches, Spelling, is_old_name};
use crate::secrecy::Secrecy;

impl PropertyOptions {
    /// No option is given.
    pub const NONE: Self = Self {
        aliases: &[],
        renamed_from: &[],
        env: &[],
        range: None,
        length: None,
        example: None,
        default_doc: None,
        has_flag: false,
        flag_name: None,
        short_flag: None,
        deprecated: None,
        validate: None,
        incubating: false,
        required: false,
        read_only: false,
        flatten: false,
        append: false,
        replace: false,
        one_or_many: false,
        secret: false,
        verbatim: None,
        internal: false,
        needs_quotes: false,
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
    #[inline]
    pub fn notes(&self) -> Notes {
        let options = self.options();
        Notes { docs: self.docs, deprecated: options.deprecated, incubating: options.incubating }
    }

    /// Whether its parts appear on its owner. So do those of a newtype variant's field.
    #[inline]
    pub fn is_flattened(&self) -> bool {
        self.options().flatten || self.name.is_empty()
    }

    /// Whether `given`, which names this property, is one of its old names.
    #[doc(hidden)]
    #[inline]
    pub fn is_old_name(&self, given: &str) -> bool {
        is_old_name(given, self.name, self.options().renamed_from)
    }

    /// The secrecy of its value, in an owner that has `outer`.
    #[doc(hidden)]
    #[inline]
    pub fn secrecy_within(&self, outer: Secrecy) -> Secrecy {
        outer.or(Secrecy::when(self.options().secret))
    }

    /// What happens to the paths in its value, in an owner that has `outer`.
    #[doc(hidden)]
    #[inline]
    pub fn paths_within(&self, outer: PathHandling) -> PathHandling {
        match self.options().verbatim {
            Some(true) => PathHandling::Verbatim,
            Some(false) => PathHandling::Resolve,
            None => outer,
        }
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

    /// Other names that are accepted, including those of `renamed_from`.
    #[inline]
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
    #[inline]
    pub fn is_read_only(&self) -> bool {
        self.options().read_only || self.options().is_element_name
    }

    /// Whether its value is masked.
    pub fn is_secret(&self) -> bool {
        self.options().secret
    }

    /// Whether it is for Rust code only.
    #[inline]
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

impl Enum {
    /// The variant that a property of this type starts as.
    pub fn default_variant(&self) -> Option<&'static Variant> {
        self.variants.iter().find(|variant| variant.is_default)
    }
}

impl Tagging {
    /// The key that holds the variant's name, if there is one.
    #[inline]
    pub fn key(self) -> Option<&'static str> {
        match self {
            Self::Internal(key) => Some(key),
            Self::External | Self::Untagged => None,
        }
    }
}

impl Variant {
    /// Whether `given` is its name or an alias.
    pub fn is_named(&self, given: &str, spelling: Spelling) -> bool {
        !self.is_skipped && spelling.matches(given, self.name, self.aliases)
    }

    /// Whether it has no fields.
    pub fn is_unit(&self) -> bool {
        matches!(self.form, VariantForm::Unit(_))
    }

    /// The one field of a newtype variant.
    pub fn newtype_field(&self) -> Option<&'static PropertySchema> {
        self.properties.first().filter(|field| field.name.is_empty())
    }
}

/// The position of the variant called `given`. An exact name wins over a loose one, which counts
/// only where the owner `coerces`.
pub fn variant_named(variants: &[Variant], given: &str, coerces: bool) -> Matches<usize> {
    let positions = |spelling| {
        (0..variants.len()).filter(move |position| variants[*position].is_named(given, spelling))
    };
    match positions(Spelling::Exact).next() {
        Some(position) => Matches::One(position),
        None if coerces => Matches::among(positions(Spelling::Loose)),
        None => Matches::None,
    }
}
