//! The descriptions of types and their members.

use enhance_runtime::schema::{
    Enhancements, ListKind, Notes, PropertyOptions, ScalarKind, Tagging,
};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::{Map, Value};

use super::place::PlacePattern;

/// A position in `Catalog::types`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::docs) struct TypeIndex(pub usize);

/// The type of a value, as files see it.
#[derive(Clone)]
pub(in crate::docs) enum Ty {
    /// The string describes what the scalar accepts.
    Scalar(ScalarKind, String),
    Any,
    /// An unmanaged type, by its name.
    Opaque(String),
    Optional(Box<Ty>),
    List(Box<Ty>, ListKind),
    Map(Box<MapTypes>),
    Named(TypeIndex),
    Container {
        base: TypeIndex,
        is_named: bool,
    },
    DynamicExtension,
}

#[derive(Clone)]
pub(in crate::docs) struct MapTypes {
    pub key: Ty,
    pub value: Ty,
}

/// A type that a user declared.
#[derive(Clone)]
pub(in crate::docs) struct Type {
    /// The type's name, with as many modules as are needed to make it unique.
    pub name: String,
    /// The name in letters, digits, `_` and `-`, which no other type has.
    pub slug: String,
    pub notes: Notes,
    pub enhancements: Enhancements,
    pub is_validated: bool,
    /// Whether a later table replaces a value of this type.
    pub is_replaced: bool,
    pub form: Form,
    pub methods: Vec<Method>,
    /// The types that files can name in a container of this one.
    pub kinds: Vec<RegisteredKind>,
    /// The first few places where a value of this type appears.
    pub places: Vec<PlacePattern>,
    /// What was added to values of this type, each with the first few places that have it.
    pub additions: Vec<(Addition, Vec<PlacePattern>)>,
}

#[derive(Clone)]
pub(in crate::docs) enum Form {
    Struct(TableBody),
    /// An enum without data.
    Choice(Vec<Variant>),
    Enum {
        tagging: Tagging,
        variants: Vec<Variant>,
    },
    /// A newtype, or a scalar that has docs.
    Alias(Ty),
    Trait,
}

/// The keys of a table, with those of all that is flattened into it.
#[derive(Clone, Default)]
pub(in crate::docs) struct TableBody {
    pub properties: Vec<Property>,
    /// Flattened enums, each with its default.
    pub choices: Vec<(TypeIndex, Option<Value>)>,
    /// A flattened map.
    pub rest: Option<MapTypes>,
    /// The entries that the flattened map starts with.
    pub rest_default: Map,
    pub retired: Vec<&'static str>,
    /// The key that receives a value which is not a table.
    pub shorthand: Option<&'static str>,
    /// Whether an unknown key is only a warning.
    pub is_open: bool,
}

#[derive(Clone)]
pub(in crate::docs) struct Property {
    pub name: &'static str,
    /// How Rust code reaches it, if it has methods of its own.
    pub accessor: Option<Accessor>,
    pub ty: Ty,
    pub notes: Notes,
    pub options: &'static PropertyOptions,
    pub initial: Initial,
    pub is_required: bool,
    pub is_read_only: bool,
    pub secrecy: Secrecy,
    pub is_lazy: bool,
    pub coerces: bool,
    /// `verbatim`, if it is given here or on a field that this one is flattened through.
    pub verbatim: Option<bool>,
}

/// The methods of a property.
#[derive(Clone, Copy)]
pub(in crate::docs) struct Accessor {
    /// The flattened field whose handle has the methods, if the owner's handle does not.
    pub through: Option<&'static str>,
    /// The Rust field that the methods are named after.
    pub field: &'static str,
    /// Decides which methods are generated.
    pub enhancements: Enhancements,
}

/// What a property holds until something sets it.
#[derive(Clone, PartialEq)]
pub(in crate::docs) enum Initial {
    Unset,
    Value(Value),
    /// A nested value whose properties have their own defaults.
    Nested,
    /// Something that differs between machines or between runs.
    Computed,
    Hidden,
}

#[derive(Clone)]
pub(in crate::docs) struct Variant {
    pub name: &'static str,
    /// Includes the names in `renamed_from`.
    pub aliases: &'static [&'static str],
    pub renamed_from: &'static [&'static str],
    /// The options of the one unnamed field, if it has one.
    pub field_options: &'static PropertyOptions,
    pub notes: Notes,
    pub is_default: bool,
    pub payload: Payload,
    /// Whether it is a unit variant that is written as null.
    pub is_null: bool,
}

#[derive(Clone)]
pub(in crate::docs) enum Payload {
    Unit,
    Value(Ty),
    Fields(TableBody),
}

#[derive(Clone)]
pub(in crate::docs) struct Method {
    pub name: &'static str,
    pub notes: Notes,
    pub parameters: Vec<(&'static str, Ty)>,
    pub returns: Option<&'static str>,
}

/// A registered element type.
#[derive(Clone)]
pub(in crate::docs) struct RegisteredKind {
    pub name: String,
    pub ty: TypeIndex,
    pub plugin: Option<String>,
}

impl Ty {
    /// The type inside any options, lists and maps.
    pub fn element(&self) -> &Self {
        match self {
            Self::Optional(inner) | Self::List(inner, _) => inner.element(),
            Self::Map(entries) => entries.value.element(),
            other => other,
        }
    }
}

impl TableBody {
    pub fn has_property(&self, name: &str) -> bool {
        self.properties.iter().any(|property| property.name == name)
    }
}

impl Initial {
    pub fn of(value: Value) -> Self {
        if value.is_null() { Self::Unset } else { Self::Value(value) }
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }
}

impl Variant {
    /// How a file writes this variant with `content`, which includes any tag.
    pub fn written(&self, tagging: Tagging, content: Value) -> Value {
        match tagging {
            Tagging::External => Map::from_iter([(self.name, content)]).into(),
            Tagging::Internal(_) | Tagging::Untagged => content,
        }
    }

    /// What `value` holds for this variant, if that is the variant that it has.
    pub fn content_in<'v>(&self, tagging: Tagging, value: &'v Value) -> Option<&'v Value> {
        match (tagging, &self.payload) {
            (Tagging::External, _) => value.get(self.name),
            (Tagging::Internal(tag), _) => {
                (value.get(tag)?.as_str()? == self.name).then_some(value)
            }
            (Tagging::Untagged, Payload::Fields(body)) if body.rest.is_none() => {
                value.as_map()?.keys().all(|key| body.has_property(key)).then_some(value)
            }
            (Tagging::Untagged, _) => Some(value),
        }
    }

    /// Its name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}

/// An extension or an extra property.
#[derive(Clone)]
pub(in crate::docs) struct Addition {
    pub name: String,
    pub kind: ExtensionKind,
    pub ty: Ty,
    pub plugin: Option<String>,
    /// The value that code gave an extra property.
    pub value: Option<Value>,
    /// Whether the rule that created the owner added it, so that a sibling would not have it.
    pub is_from_creator: bool,
}

/// The text of a `default_doc` as a sentence.
pub(in crate::docs) fn default_sentence(text: &str) -> String {
    format!("Default: {}.", text.trim().trim_end_matches('.'))
}

/// The keys that an enum's value gives to the table that it is flattened into.
pub(in crate::docs) fn flattened(value: Value) -> Vec<(String, Value)> {
    match value {
        Value::Map(mut table) => table.drain(..).collect(),
        name => vec![(name.to_string(), Map::new().into())],
    }
}
