//! The public view of the tables, for crates that write their own docs or forms.

use std::fmt;
use std::ops::Bound;

use super::ops::ListKind;
use super::tables::{self, PropertySchema, ScalarKind, Schema, Shape, Tagging, VariantForm};
use crate::value::Value;

/// The structure of a type, from [`Schema::kind`]. Variants and fields may be added.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Kind {
    /// `bool`.
    Bool,
    /// A primitive or `NonZero` integer, from `min` to `max` inclusive.
    #[non_exhaustive]
    Integer { min: i128, max: u128, excludes_zero: bool },
    /// `f32` or `f64`.
    Float,
    /// An integer of any size.
    BigInteger,
    /// A decimal of any size.
    BigDecimal,
    /// `char`.
    Char,
    /// A string.
    String,
    /// A file system path.
    Path,
    /// `Duration`, written as a string such as `"1h 30m"`.
    Duration,
    /// An IP or socket address, written as a string.
    Address,
    /// Another type that is parsed from a string, as with `from_str`.
    Parsed,
    /// A type that a converter reads from any value. [`Schema::accepts`] describes it.
    Converted,
    /// The type of a field marked `serde`, which is read as one opaque value.
    Serde,
    /// A [`Value`].
    Any,
    /// An `Option` of this type.
    Optional(&'static Schema),
    /// A newtype or a `Box`, which is written as the type that it holds.
    Wrapper(&'static Schema),
    /// A `Property` of this type.
    Lazy(&'static Schema),
    /// A `Vec`, a set or an array. Only an array has a `fixed_length`.
    #[non_exhaustive]
    List { element: &'static Schema, is_set: bool, fixed_length: Option<usize> },
    /// A map. Files write each `key` as a string.
    #[non_exhaustive]
    Map { key: &'static Schema, value: &'static Schema },
    /// A struct, with the methods that can be called by name.
    #[non_exhaustive]
    Struct { properties: &'static [PropertySchema], methods: Vec<MethodSchema> },
    /// An enum, with or without data.
    #[non_exhaustive]
    Enum { variants: Vec<VariantSchema>, tagging: TagStyle },
    /// A `ModelRef`, written as an element's path. `target` is `None` for a `dyn Trait`.
    #[non_exhaustive]
    Reference { target: Option<&'static Schema> },
    /// A `ModelMap`, which `is_named`, or a `ModelSet`. `element` is `None` for a `dyn Trait`.
    #[non_exhaustive]
    Container { element: Option<&'static Schema>, is_named: bool },
    /// A value that only Rust code can make.
    Opaque,
}

/// How files say which variant of an enum they mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TagStyle {
    /// By its name, or by the one key of a table: `"zip"` or `{ tar = { level = 9 } }`.
    External,
    /// By this key beside the variant's fields: `{ type = "tar", level = 9 }`.
    Internal(&'static str),
    /// By the value itself: `"num-cpus"` or `8`.
    Untagged,
}

/// One variant of an enum.
#[derive(Clone, Copy)]
pub struct VariantSchema(&'static tables::Variant);

/// A method of an `#[enhance]` block that can be called by name.
#[derive(Clone, Copy)]
pub struct MethodSchema(&'static tables::Method);

/// One parameter of a [`MethodSchema`].
#[derive(Clone, Copy)]
pub struct ParameterSchema(&'static tables::Parameter);

impl Schema {
    /// Which kind of type this is, with the types and members that it holds.
    pub fn kind(&self) -> Kind {
        let enum_of = |variants: &'static [tables::Variant], tagging| Kind::Enum {
            variants: variants.iter().filter(|each| !each.is_skipped).map(VariantSchema).collect(),
            tagging,
        };
        match &self.shape {
            Shape::Scalar(_, ops) if ops.uses_serde() => Kind::Serde,
            Shape::Scalar(scalar, _) => match *scalar {
                ScalarKind::Bool => Kind::Bool,
                ScalarKind::Integer { min, max, non_zero } => {
                    let min = if non_zero && min == 0 { 1 } else { min };
                    Kind::Integer { min, max, excludes_zero: non_zero }
                }
                ScalarKind::Float => Kind::Float,
                ScalarKind::BigInteger => Kind::BigInteger,
                ScalarKind::BigDecimal => Kind::BigDecimal,
                ScalarKind::Char => Kind::Char,
                ScalarKind::Text => Kind::String,
                ScalarKind::Path => Kind::Path,
                ScalarKind::Duration => Kind::Duration,
                ScalarKind::Address(_) => Kind::Address,
                ScalarKind::Choice(variants) => enum_of(variants, TagStyle::External),
                ScalarKind::Custom("") => Kind::Parsed,
                ScalarKind::Custom(_) => Kind::Converted,
                ScalarKind::Reference(ops) => {
                    Kind::Reference { target: ops.target().schema.map(|schema| schema()) }
                }
            },
            Shape::Dynamic => Kind::Any,
            Shape::Optional(inner, _) => Kind::Optional(inner()),
            Shape::Wrapper(wrapper) => Kind::Wrapper((wrapper.inner)()),
            Shape::Lazy(lazy) => Kind::Lazy((lazy.inner)()),
            Shape::List(list) => Kind::List {
                element: (list.element)(),
                is_set: !list.kind.has_positions(),
                fixed_length: if let ListKind::Array(size) = list.kind { Some(size) } else { None },
            },
            Shape::Map(map) => Kind::Map { key: (map.key)(), value: (map.value)() },
            Shape::Struct(record) => {
                Kind::Struct { properties: record.properties, methods: self.methods() }
            }
            Shape::Enum(choice) => match choice.tagging {
                Tagging::External => enum_of(choice.variants, TagStyle::External),
                Tagging::Internal(tag) => enum_of(choice.variants, TagStyle::Internal(tag)),
                Tagging::Untagged => enum_of(choice.variants, TagStyle::Untagged),
            },
            Shape::Container(container) => Kind::Container {
                element: container.element.schema.map(|schema| schema()),
                is_named: container.is_named,
            },
            Shape::Opaque => Kind::Opaque,
        }
    }
}

/// Defines public methods that take only `&self`, which each table calls by the name after `as`.
macro_rules! accessors {
    ($owner:ident as $this:ident; $($(#[$docs:meta])* $name:ident: $type:ty = $value:expr;)*) => {
        impl $owner {
            $($(#[$docs])* pub fn $name(&self) -> $type { let $this = self; $value })*
        }
    };
}

accessors! {
    Schema as schema;
    /// The methods that can be called by name.
    methods: Vec<MethodSchema> = schema.about.methods.iter().map(MethodSchema).collect();
    /// Whether a new value starts from `Default::default()`.
    starts_from_default: bool = schema.about.starts_from_default;
    /// Whether the type has a `validate` function.
    is_validated: bool = schema.about.validate.is_some();
    /// Whether any field is marked `skip`. Such a field is not a property.
    has_skipped_fields: bool = schema.about.has_skipped_fields;
    /// The key of `shorthand`, which receives a value that is not a table.
    shorthand: Option<&'static str> = schema.about.shorthand;
    /// Whether a later table replaces a value of this type instead of merging into it.
    replaces: bool = schema.about.replace;
    /// Whether it is marked `like_serde`.
    is_like_serde: bool = schema.about.like_serde.is_some();
    /// The keys of `retired(..)`, which only give a warning.
    retired_keys: &'static [&'static str] = schema.about.retired;
    /// Whether it may still change.
    is_incubating: bool = schema.about.notes.incubating;
    /// The note of `#[deprecated]`, which may be empty.
    deprecation: Option<&'static str> = schema.about.notes.deprecated;
}

accessors! {
    PropertySchema as property;
    /// The field's name in Rust, without any `r#`.
    field_name: &'static str = property.field.trim_start_matches("r#");
    /// Whether it has a `default`, even one that is secret.
    has_default: bool = property.default.is_some();
    /// Whether later sources add to the list instead of replacing it.
    appends: bool = property.options().append;
    /// Whether the field is marked `replace`. Its type may be too: see [`Schema::replaces`].
    replaces: bool = property.options().replace;
    /// `verbatim`, if it is given. With `None`, paths are handled as in the enclosing property.
    verbatim: Option<bool> = property.options().verbatim;
    /// Whether a single value is accepted as a list of one.
    is_one_or_many: bool = property.options().one_or_many;
    /// Whether the property has a `validate` function.
    is_validated: bool = property.options().validate.is_some();
    /// Whether it is marked `name`, and so holds its element's name.
    is_element_name: bool = property.options().is_element_name;
    /// The old names, which give a warning. They are also among the [`aliases`](Self::aliases).
    renamed_from: &'static [&'static str] = property.options().renamed_from;
    /// The environment variables of `env`, highest precedence first.
    env: &'static [&'static str] = property.options().env;
    /// The ends of `range`: numbers, or durations as strings such as `"1m 30s"`.
    range: Option<(Bound<Value>, Bound<Value>)> = property.options().range.map(|ends| ends());
    /// The ends of `length`.
    length: Option<(Bound<usize>, Bound<usize>)> = property.options().length;
    /// The value of `example`.
    example: Option<Value> = property.options().example.map(|example| example());
    /// The text of `default_doc`.
    default_doc: Option<&'static str> = property.options().default_doc;
    /// Whether it has a command-line flag.
    has_flag: bool = property.options().has_flag;
    /// The name in `flag = "name"`, without dashes. With none, the flag is named after the path.
    flag_name: Option<&'static str> = property.options().flag_name;
    /// The letter of `short`.
    short_flag: Option<char> = property.options().short_flag;
}

accessors! {
    VariantSchema as variant;
    /// The name in files, scripts, errors and docs.
    name: &'static str = variant.0.name;
    /// The doc comment, as Markdown.
    docs: String = variant.0.notes.markdown();
    /// Other names that are accepted.
    aliases: &'static [&'static str] = variant.0.aliases;
    /// The old names, which give a warning. They are also among the [`aliases`](Self::aliases).
    renamed_from: &'static [&'static str] = variant.0.renamed_from;
    /// Whether a property of the enum's type starts as this variant.
    is_default: bool = variant.0.is_default;
    /// Whether it has no fields.
    is_unit: bool = matches!(variant.0.form, VariantForm::Unit(_));
    /// The one unnamed field of a variant such as `Count(u32)`. Its name is empty.
    newtype_field: Option<&'static PropertySchema> = variant.0.newtype_field();
    /// The fields, including a [`newtype_field`](Self::newtype_field).
    properties: &'static [PropertySchema] = variant.0.properties;
    /// Whether it may still change.
    is_incubating: bool = variant.0.notes.incubating;
    /// The note of `#[deprecated]`, which may be empty.
    deprecation: Option<&'static str> = variant.0.notes.deprecated;
}

accessors! {
    MethodSchema as method;
    /// The name in calls.
    name: &'static str = method.0.name;
    /// The doc comment, as Markdown.
    docs: String = method.0.notes.markdown();
    /// The parameters that a caller gives, which exclude `self` and any `&Scope`.
    parameters: Vec<ParameterSchema> = method.0.parameters.iter().map(ParameterSchema).collect();
    /// The Rust type that it returns, as it was written.
    returns: Option<&'static str> = method.0.returns;
    /// Whether it takes `&mut self`.
    mutates: bool = method.0.mutates;
    /// Whether it may still change.
    is_incubating: bool = method.0.notes.incubating;
    /// The note of `#[deprecated]`, which may be empty.
    deprecation: Option<&'static str> = method.0.notes.deprecated;
}

accessors! {
    ParameterSchema as parameter;
    /// The name in Rust.
    name: &'static str = parameter.0.name;
    /// The schema of its type, or of the owned form of a reference.
    schema: &'static Schema = (parameter.0.schema)();
}

macro_rules! debug_by_name {
    ($($owner:ident)*) => {$(
        impl fmt::Debug for $owner {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($owner)).field(&self.name()).finish()
            }
        }
    )*};
}
debug_by_name!(VariantSchema MethodSchema ParameterSchema);
