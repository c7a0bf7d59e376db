//! Questions about a type as a whole.

use std::any::{Any, TypeId};
use std::fmt;

use super::notes::{Enhancements, Notes};
use super::ops::{ListKind, RustType};
use super::tables::{
    About, ElementType, LazyShape, ListShape, PropertySchema, ScalarKind, Schema, SchemaFn, Shape,
    Tagging, Wrapper,
};
use crate::conversion::{Conversion, Leniency, Raw};
use crate::erased::Boxed;
use crate::scope::Scope;
use crate::value::Map;
use crate::wording::short_type_name;

/// A newtype can hold an option of itself, so looking inside wrappers has to stop somewhere.
const DEEPEST_WRAPPING: usize = 32;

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
        shorthand: None,
        replace: false,
        like_serde: None,
    };
}

impl ElementType {
    /// Describes a `dyn Trait`.
    pub const fn of_trait<T: ?Sized + 'static>(docs: &'static str) -> Self {
        Self { id: TypeId::of::<T>, full_name: std::any::type_name::<T>, schema: None, docs }
    }

    /// The type's identity.
    pub fn id(&self) -> TypeId {
        (self.id)()
    }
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

    /// The identity of the Rust type.
    #[inline]
    pub fn id(&self) -> TypeId {
        (self.rust.id)()
    }

    /// The schema inside any options, newtypes, boxes and lazy properties.
    #[doc(hidden)]
    pub fn core(&'static self) -> &'static Schema {
        let mut schema = self;
        for _ in 0..DEEPEST_WRAPPING {
            match &schema.shape {
                Shape::Optional(inner, _)
                | Shape::Wrapper(Wrapper { inner, .. })
                | Shape::Lazy(LazyShape { inner, .. }) => schema = inner(),
                _ => break,
            }
        }
        schema
    }

    /// Whether this type, or any that it can hold, satisfies `test`. It may see a type repeatedly.
    #[doc(hidden)]
    pub fn any_nested(&'static self, mut test: impl FnMut(&'static Schema) -> bool) -> bool {
        self.search(&mut test, &mut Vec::new())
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

    /// Whether a property of this type that nobody set has a value, as opposed to a placeholder.
    #[doc(hidden)]
    #[inline]
    pub fn has_empty_value(&self) -> bool {
        self.about.starts_from_default
            || match &self.shape {
                Shape::Scalar(ScalarKind::Integer { non_zero, .. }, _) => !non_zero,
                Shape::Scalar(ScalarKind::Choice(variants), _) => {
                    variants.iter().any(|variant| variant.is_default)
                }
                Shape::Scalar(kind, _) => !matches!(
                    kind,
                    ScalarKind::Char
                        | ScalarKind::Path
                        | ScalarKind::Address(_)
                        | ScalarKind::Custom(_)
                        | ScalarKind::Reference(_)
                ),
                Shape::Wrapper(wrapper) => (wrapper.inner)().has_empty_value(),
                Shape::List(list) => match list.kind {
                    ListKind::Array(length) => length == 0 || (list.element)().has_empty_value(),
                    _ => true,
                },
                Shape::Enum(choice) => choice.default_variant().is_some(),
                _ => true,
            }
    }

    /// Whether the names inside a value of this type may be spelled loosely, and its values coerced.
    /// A struct decides for itself unless it is flattened; other types follow their owner.
    #[doc(hidden)]
    #[inline]
    pub fn coerces(&self, owner_coerces: bool, is_flattened: bool) -> bool {
        let follows_owner = is_flattened || !matches!(self.shape, Shape::Struct(_));
        self.about.enhancements.coerce || (owner_coerces && follows_owner)
    }

    /// Whether a table is merged into a value of this type key by key, whatever its keys are.
    #[doc(hidden)]
    pub fn is_keyed(&'static self) -> bool {
        matches!(self.core().shape, Shape::Map(_) | Shape::Dynamic)
    }

    /// Whether elements can be added to a property of this type.
    #[doc(hidden)]
    pub fn grows(&'static self) -> bool {
        match &self.core().shape {
            Shape::List(list) => !matches!(list.kind, ListKind::Array(_)),
            shape => matches!(shape, Shape::Map(_)),
        }
    }

    /// Whether TOML's `key = {}` means null for an option of this type. It does only where a table
    /// could mean nothing else.
    #[doc(hidden)]
    pub fn is_cleared_by_empty_table(&'static self) -> bool {
        match &self.core().shape {
            // To a serde struct whose fields all have defaults, an empty table is a value.
            Shape::Scalar(_, ops) if ops.uses_serde() => {
                let scope = Scope::global();
                let mut conversion = Conversion::new(&scope, Leniency::Strict);
                ops.build(Raw::Other(&Map::new().into()), &mut conversion).is_err()
            }
            _ => !self.takes_table(),
        }
    }

    /// Whether this is an enum with data whose values select their own variant.
    #[doc(hidden)]
    pub fn is_untagged(&self) -> bool {
        matches!(&self.shape, Shape::Enum(choice) if choice.tagging == Tagging::Untagged)
    }

    /// Whether its unit variants are written as null, as in serde's untagged enums.
    #[doc(hidden)]
    pub fn unit_is_null(&self) -> bool {
        self.about.like_serde.is_some_and(|rules| rules.unit_is_null)
    }

    /// Whether an unknown key in a file is only a warning, since serde would ignore it.
    #[doc(hidden)]
    pub fn tolerates_unknown_keys(&self) -> bool {
        self.about.like_serde.is_some_and(|rules| !rules.denies_unknown_keys)
    }

    /// Whether this is a container of model elements.
    #[doc(hidden)]
    pub fn is_container(&self) -> bool {
        matches!(self.shape, Shape::Container(_))
    }

    /// Whether this is a `ModelRef`.
    #[doc(hidden)]
    pub fn is_reference(&self) -> bool {
        matches!(self.shape, Shape::Scalar(ScalarKind::Reference(_), _))
    }

    fn search(
        &'static self,
        test: &mut dyn FnMut(&'static Schema) -> bool,
        seen: &mut Vec<TypeId>,
    ) -> bool {
        // A type can contain itself only through one of the user's own, so only those are noted.
        if matches!(self.shape, Shape::Struct(_) | Shape::Enum(_) | Shape::Wrapper(_)) {
            let id = self.id();
            if seen.contains(&id) {
                return false;
            }
            seen.push(id);
        }
        if test(self) {
            return true;
        }
        let mut search = |nested: SchemaFn| nested().search(test, seen);
        match &self.shape {
            Shape::Scalar(..) | Shape::Dynamic | Shape::Opaque => false,
            Shape::Optional(inner, _)
            | Shape::Wrapper(Wrapper { inner, .. })
            | Shape::Lazy(LazyShape { inner, .. })
            | Shape::List(ListShape { element: inner, .. }) => search(*inner),
            Shape::Map(map) => search(map.key) || search(map.value),
            Shape::Container(container) => container.element.schema.is_some_and(search),
            _ => self.all_properties().any(|property| search(property.schema)),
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
