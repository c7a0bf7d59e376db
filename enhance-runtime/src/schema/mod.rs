//! Static descriptions of managed types. The macros write these tables, and all behaviour reads
//! them.

mod describe;
mod ops;
mod record;

use std::any::{Any, TypeId};
use std::fmt;

pub use ops::*;
pub use record::*;

use crate::erased::{Boxed, Erased, cast_mut};
use crate::problem::ProblemKind;
use crate::problem::wording::short_type_name;

/// Leads to a nested schema. A function rather than a reference, so that types can recurse.
pub type SchemaFn = fn() -> &'static Schema;

/// Judges a final value.
pub type Validator = fn(&Erased) -> Result<(), String>;

/// What is known of a managed type without an instance: names, types, docs, defaults and flags.
pub struct Schema {
    #[doc(hidden)]
    pub rust: RustType,
    #[doc(hidden)]
    pub shape: Shape,
    #[doc(hidden)]
    pub about: &'static About,
}

/// The Rust side of a schema.
#[derive(Clone, Copy)]
pub struct RustType {
    /// The type's identity.
    pub id: TypeId,
    /// The name with its module paths.
    pub full_name: fn() -> &'static str,
    /// Exchanges two values of the type.
    pub swap: fn(&mut Erased, &mut Erased),
}

impl RustType {
    /// Describes `T`.
    pub const fn of<T: Any>() -> Self {
        Self { id: TypeId::of::<T>(), full_name: std::any::type_name::<T>, swap: swap::<T> }
    }
}

fn swap<T: Any>(a: &mut Erased, b: &mut Erased) {
    std::mem::swap(cast_mut::<T>(a), cast_mut::<T>(b));
}

/// What a derived type says of itself.
pub struct About {
    /// Doc comments and stability.
    pub notes: Notes,
    /// `#[enhance(..)]`.
    pub enhancements: Enhancements,
    /// `#[managed(default)]`: the blank value is `Default::default()`, and counts as set.
    pub starts_from_default: bool,
    /// Whether it has a `#[managed(skip)]` field, which no schema describes.
    pub has_skipped_fields: bool,
    /// `#[managed(validate = ..)]`.
    pub validate: Option<Validator>,
    /// `#[managed(retired(..))]`.
    pub retired: &'static [&'static str],
    /// The methods of the `#[enhance]` impl block.
    pub methods: &'static [Method],
}

impl About {
    /// For types that say nothing.
    pub const NOTHING: Self = Self {
        notes: Notes::NONE,
        enhancements: Enhancements::NONE,
        starts_from_default: false,
        has_skipped_fields: false,
        validate: None,
        retired: &[],
        methods: &[],
    };
}

/// The docs and stability of a type, property, variant or method.
#[derive(Clone, Copy)]
pub struct Notes {
    /// Each `#[doc]` attribute as it was written, joined by line feeds.
    pub docs: &'static str,
    /// The note of `#[deprecated]`, which may be empty.
    pub deprecated: Option<&'static str>,
    /// `#[managed(incubating)]`.
    pub incubating: bool,
}

impl Notes {
    /// No docs, and stable.
    pub const NONE: Self = Self::docs("");

    /// Documented and stable.
    pub const fn docs(docs: &'static str) -> Self {
        Self { docs, deprecated: None, incubating: false }
    }

    /// Whether a use gives no warning.
    #[inline]
    pub fn is_stable(&self) -> bool {
        self.deprecated.is_none() && !self.incubating
    }

    /// The warning that a use of `subject` gives.
    pub fn warning(&self, subject: impl FnOnce() -> String) -> Option<(ProblemKind, String)> {
        match self.deprecated {
            Some("") => Some((ProblemKind::Deprecated, format!("{} is deprecated", subject()))),
            Some(note) => {
                Some((ProblemKind::Deprecated, format!("{} is deprecated: {note}", subject())))
            }
            None if self.incubating => Some((
                ProblemKind::Incubating,
                format!("{} is incubating, and may change", subject()),
            )),
            None => None,
        }
    }

    /// The doc comment as Markdown, without the indent that its lines share.
    pub fn markdown(&self) -> String {
        let indent_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let written = self.docs.lines().filter(|line| !line.trim().is_empty());
        let indent = written.map(indent_of).min().unwrap_or(0);
        let lines: Vec<_> =
            self.docs.lines().map(|line| line.get(indent..).unwrap_or("")).collect();
        lines.join("\n").trim().to_owned()
    }
}

/// The conveniences that a type opted into with `#[enhance(..)]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enhancements {
    /// `set_x(value)`.
    pub setters: bool,
    /// `x(value)`.
    pub set_methods: bool,
    /// `x(|x| { .. })`.
    pub actions: bool,
    /// Loose values and names.
    pub coerce: bool,
    /// Extra properties and extensions.
    pub extensible: bool,
}

impl Enhancements {
    /// None of them.
    pub const NONE: Self = Self::new([false; 5]);

    /// Takes the flags in the order of the fields.
    #[doc(hidden)]
    pub const fn new([setters, set_methods, actions, coerce, extensible]: [bool; 5]) -> Self {
        Self { setters, set_methods, actions, coerce, extensible }
    }
}

/// The structure of a type, with the operations that reach into a value of it.
pub enum Shape {
    /// One value, converted as a whole.
    Scalar(ScalarKind, &'static dyn ScalarOps),
    /// A [`Value`](crate::Value).
    Dynamic,
    /// An `Option`.
    Optional(SchemaFn, &'static dyn OptionOps),
    /// A newtype or a `Box`, which files cannot tell from what it holds.
    Wrapper(Wrapper),
    /// A `Vec`, an array or a set.
    List(List),
    /// A map.
    Map(Keyed),
    /// A struct with named fields.
    Struct(Struct),
    /// An enum with data.
    Enum(Enum),
    /// A `Property<T>`.
    Lazy(Lazy),
    /// A container of model elements.
    Container(&'static dyn ContainerOps),
    /// An unmanaged value, of which nothing is known.
    Opaque,
}

impl Schema {
    /// The schema of a type that says nothing of itself.
    #[doc(hidden)]
    pub const fn plain<T: Any>(shape: Shape) -> Self {
        Self { rust: RustType::of::<T>(), shape, about: &About::NOTHING }
    }

    /// The type's name without module paths, such as `Archive` or `Vec<PathBuf>`.
    pub fn name(&self) -> String {
        short_type_name((self.rust.full_name)())
    }

    /// The type's doc comment, as Markdown.
    pub fn docs(&self) -> String {
        self.about.notes.markdown()
    }

    /// The conveniences that the type opted into.
    pub fn enhancements(&self) -> Enhancements {
        self.about.enhancements
    }

    /// A struct's properties, in the order of its fields. Other types have none.
    pub fn properties(&self) -> &'static [PropertySchema] {
        match &self.shape {
            Shape::Struct(record) => record.properties,
            _ => &[],
        }
    }

    /// The property called `name`.
    pub fn property(&self, name: &str) -> Option<&'static PropertySchema> {
        self.properties().iter().find(|property| property.name == name)
    }

    /// The schema inside any options, newtypes, boxes and lazy properties.
    #[doc(hidden)]
    pub fn core(&'static self) -> &'static Schema {
        // A newtype can hold an option of itself, so the descent is bounded.
        std::iter::successors(Some(self), |schema| match &schema.shape {
            Shape::Optional(inner, _)
            | Shape::Wrapper(Wrapper { inner, .. })
            | Shape::Lazy(Lazy { inner, .. }) => Some(inner()),
            _ => None,
        })
        .take(32)
        .last()
        .unwrap_or(self)
    }

    /// Whether this type, or any that it can hold, satisfies `test`.
    #[doc(hidden)]
    pub fn reaches(&'static self, mut test: impl FnMut(&'static Schema) -> bool) -> bool {
        let mut seen = vec![self];
        let mut next = 0;
        while let Some(&schema) = seen.get(next) {
            if test(schema) {
                return true;
            }
            for nested in schema.nested() {
                if !seen.iter().any(|known| known.rust.id == nested.rust.id) {
                    seen.push(nested);
                }
            }
            next += 1;
        }
        false
    }

    /// The properties of a struct, or of all an enum's variants.
    #[doc(hidden)]
    pub fn all_properties(&self) -> impl Iterator<Item = &'static PropertySchema> + use<> {
        let variants = match &self.shape {
            Shape::Enum(choice) => choice.variants,
            _ => &[],
        };
        self.properties().iter().chain(variants.iter().flat_map(|variant| variant.properties))
    }

    fn nested(&self) -> Vec<&'static Schema> {
        match &self.shape {
            Shape::Optional(inner, _)
            | Shape::Wrapper(Wrapper { inner, .. })
            | Shape::Lazy(Lazy { inner, .. })
            | Shape::List(List { element: inner, .. }) => vec![inner()],
            Shape::Map(map) => vec![(map.key)(), (map.value)()],
            Shape::Container(ops) => {
                ops.element().schema.map(|schema| schema()).into_iter().collect()
            }
            _ => self.all_properties().map(PropertySchema::schema).collect(),
        }
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema")
            .field("name", &self.name())
            .field("docs", &self.docs())
            .field("enhancements", &self.enhancements())
            .field("properties", &self.properties())
            .finish()
    }
}

/// A value of `T`'s default, boxed.
pub fn boxed_default<T: Default + Any + Send + Sync>() -> Boxed {
    Box::new(T::default())
}
