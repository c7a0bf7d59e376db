//! Which declared member of a struct or a variant a name means.
//!
//! This is the only code that compares a name with properties, so aliases, loose spellings,
//! flattening and tags work alike wherever a name is used. Given
//!
//! ```text
//! struct Pack { #[managed(alias = "out")] dir: PathBuf, #[managed(flatten)] kind: Kind }
//! #[managed(tag = "type")] enum Kind { Tar { level: u8 }, Zip }
//! ```
//!
//! `dir` and `out` are `Property(0)` of `Pack`, while `type` and `level` are `Flattened(1)`: the
//! caller steps into `kind` and asks again, and gets `Tag` or `Property(0)`.

use super::ops::Access;
use super::tables::{PropertySchema, Schema, Shape, Tagging, Variant, VariantForm};
use crate::erased::Erased;
use crate::names::{Matches, Spelling};
use crate::route::Step;

/// Flattening this deep can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 16;

/// The members of a struct, or of one variant of an enum.
#[derive(Clone, Copy)]
pub struct Members {
    /// The struct or the enum.
    pub owner: &'static Schema,
    /// The properties, in the order of their fields.
    pub properties: &'static [PropertySchema],
    /// The variant, for an enum.
    pub variant: Option<&'static Variant>,
    access: &'static Access,
}

/// What a name means among [`Members`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    /// The property at this position.
    Property(usize),
    /// Something inside the flattened field at this position.
    Flattened(usize),
    /// The key that holds the variant's name.
    Tag,
    /// A key that only warns.
    Retired,
    /// More than one of these.
    Ambiguous,
}

impl Members {
    /// The members of `value`, if it is a struct or an enum with data.
    #[inline]
    pub fn of(value: &Erased, owner: &'static Schema) -> Option<Self> {
        match &owner.shape {
            Shape::Enum(choice) => Self::of_variant(owner, (choice.current)(value)),
            _ => Self::of_struct(owner),
        }
    }

    /// The members of a struct.
    #[inline]
    pub fn of_struct(owner: &'static Schema) -> Option<Self> {
        let Shape::Struct(record) = &owner.shape else { return None };
        Some(Self { owner, properties: record.properties, variant: None, access: &record.access })
    }

    /// The members of the variant at `position` of an enum with data.
    #[inline]
    pub fn of_variant(owner: &'static Schema, position: usize) -> Option<Self> {
        let Shape::Enum(choice) = &owner.shape else { return None };
        let variant = choice.variants.get(position)?;
        let properties = variant.properties;
        Some(Self { owner, properties, variant: Some(variant), access: &choice.access })
    }

    /// The field at `position` of `owner`, which must be the value that these members describe.
    #[inline]
    pub fn field<'v>(&self, owner: &'v Erased, position: usize) -> &'v Erased {
        (self.access.field)(owner, position)
    }

    /// See [`field`](Self::field).
    #[inline]
    pub fn field_mut<'v>(&self, owner: &'v mut Erased, position: usize) -> &'v mut Erased {
        (self.access.field_mut)(owner, position)
    }

    /// The step to the property at `position`.
    #[inline]
    pub fn step(&self, position: usize) -> Step<&'static str> {
        let property = &self.properties[position];
        if property.is_flattened() {
            Step::Flattened(position)
        } else {
            Step::Field(position, property.name)
        }
    }

    /// How files name the variant, for an enum.
    #[inline]
    pub fn tagging(&self) -> Option<Tagging> {
        match &self.owner.shape {
            Shape::Enum(choice) => Some(choice.tagging),
            _ => None,
        }
    }

    /// The key that holds the variant's name, for an internally tagged enum.
    #[inline]
    pub fn tag(&self) -> Option<&'static str> {
        self.tagging()?.key()
    }

    /// Whether this is a newtype variant of an untagged enum. Files show only its field.
    pub fn is_untagged_newtype(&self) -> bool {
        self.owner.is_untagged() && self.variant.and_then(Variant::newtype_field).is_some()
    }

    /// The step that paths show before the properties: an externally tagged variant's name.
    #[inline]
    pub fn label(&self) -> Option<Step<&'static str>> {
        let variant = self.variant?;
        (self.tagging() == Some(Tagging::External)).then_some(Step::Label(variant.name))
    }

    /// What `name` means, where no extension can claim it. `coerces` allows loose spellings.
    pub fn resolve(&self, name: &str, coerces: bool) -> Option<Declared> {
        self.find(name, Spelling::Exact, coerces)
            .or_else(|| self.find(name, Spelling::Loose, coerces))
            .or_else(|| self.fallback(name, coerces))
    }

    /// The member that declares `name` in this `spelling`. It allocates nothing.
    pub fn find(&self, name: &str, spelling: Spelling, coerces: bool) -> Option<Declared> {
        if spelling == Spelling::Exact {
            // A property's own name wins over an alias or a flattened name that clashes with it.
            let is_own_name =
                |property: &PropertySchema| property.name == name && is_shown(property);
            if let Some(position) = self.properties.iter().position(is_own_name) {
                return Some(Declared::Property(position));
            }
        }
        let is_allowed = spelling == Spelling::Exact || coerces;
        let tag = self.tag().filter(|tag| is_allowed && spelling.matches(name, tag, &[]));
        let properties = self.properties.iter().enumerate().filter_map(|(position, property)| {
            if !property.is_flattened() {
                let matches = is_allowed && property.answers_to(name, spelling);
                return matches.then_some(Declared::Property(position));
            }
            // A flattened type with `coerce` takes loose spellings even in a strict owner.
            let is_allowed = is_allowed || property.schema().core().about.enhancements.coerce;
            let matches = is_allowed && property.answers_to(name, spelling);
            matches.then_some(Declared::Flattened(position))
        });
        match Matches::among(tag.map(|_| Declared::Tag).into_iter().chain(properties)) {
            Matches::None => None,
            Matches::One(member) => Some(member),
            Matches::Several => Some(Declared::Ambiguous),
        }
    }

    /// What takes a name that nothing declares: a retired key, or else a flattened map.
    pub fn fallback(&self, name: &str, coerces: bool) -> Option<Declared> {
        let spelling = if coerces { Spelling::Loose } else { Spelling::Exact };
        let mut retires = |schema: &'static Schema| {
            schema.about.retired.iter().any(|retired| spelling.matches(name, retired, &[]))
        };
        if any_flattened(self.owner, 0, &mut retires) {
            return Some(Declared::Retired);
        }
        let takes_any_key = |property: &PropertySchema| {
            is_shown_flattened(property)
                && any_flattened(property.schema(), 0, &mut Schema::is_keyed)
        };
        self.properties.iter().position(takes_any_key).map(Declared::Flattened)
    }

    /// Every declared name, flattened ones included, without aliases.
    pub fn names(&self) -> Vec<&'static str> {
        let mut names = Vec::from_iter(self.tag());
        for property in self.properties {
            if is_shown(property) {
                names.push(property.name);
            } else if is_shown_flattened(property) {
                any_shown_name(property.schema(), &mut |name, _| {
                    names.push(name);
                    false
                });
            }
        }
        names
    }
}

impl PropertySchema {
    /// Whether `name` names this property or, where it is flattened, one of its parts.
    #[doc(hidden)]
    pub fn answers_to(&self, name: &str, spelling: Spelling) -> bool {
        if self.is_flattened() {
            !self.is_internal() && shows_name(self.schema(), name, spelling)
        } else {
            !self.is_internal() && spelling.matches(name, self.name, self.aliases())
        }
    }
}

impl Schema {
    /// Whether a value of this type can be written as a table.
    #[doc(hidden)]
    pub fn takes_table(&'static self) -> bool {
        let has_fields = |variant: &Variant| matches!(variant.form, VariantForm::Struct(_));
        any_flattened(self, 0, &mut |schema| match &schema.shape {
            Shape::Enum(choice) if schema.is_untagged() => choice.variants.iter().any(has_fields),
            shape => !matches!(shape, Shape::Scalar(..) | Shape::List(_)),
        })
    }

    /// The property that `shorthand` names, which may belong to a flattened field.
    #[doc(hidden)]
    pub fn shorthand_property(&self) -> Option<&'static PropertySchema> {
        let key = self.about.shorthand?;
        let is_named = |property: &&PropertySchema| {
            is_shown(property) && property.answers_to(key, Spelling::Exact)
        };
        let mut found = self.properties().iter().find(is_named);
        for flattened in self.properties().iter().filter(|property| is_shown_flattened(property)) {
            any_flattened(flattened.schema(), 0, &mut |schema| {
                found = found.or_else(|| schema.all_properties().find(is_named));
                found.is_some()
            });
        }
        found
    }
}

fn is_shown(property: &PropertySchema) -> bool {
    !property.is_flattened() && !property.is_internal()
}

fn is_shown_flattened(property: &PropertySchema) -> bool {
    property.is_flattened() && !property.is_internal()
}

/// Whether `test` holds for `schema` or for any type that is flattened into it.
fn any_flattened(
    schema: &'static Schema,
    depth: usize,
    test: &mut dyn FnMut(&'static Schema) -> bool,
) -> bool {
    let schema = schema.core();
    if test(schema) {
        return true;
    }
    // The fields of an externally tagged variant are one level down, under the variant's name.
    let is_labelled =
        matches!(&schema.shape, Shape::Enum(choice) if choice.tagging == Tagging::External);
    let mut nested = schema.all_properties().filter(|property| is_shown_flattened(property));
    !is_labelled
        && depth < DEEPEST_FLATTENING
        && nested.any(|property| any_flattened(property.schema(), depth + 1, test))
}

/// Whether `test` holds for any key, with its aliases, that a table of this type can have. For an
/// enum these are the keys of all its variants.
pub fn any_shown_name(
    schema: &'static Schema,
    test: &mut dyn FnMut(&'static str, &[&str]) -> bool,
) -> bool {
    any_flattened(schema, 0, &mut |schema| {
        if let Shape::Enum(choice) = &schema.shape {
            match choice.tagging {
                Tagging::External => {
                    return choice
                        .variants
                        .iter()
                        .any(|variant| test(variant.name, variant.aliases));
                }
                Tagging::Internal(tag) if test(tag, &[]) => return true,
                Tagging::Internal(_) | Tagging::Untagged => {}
            }
        }
        let mut shown = schema.all_properties().filter(|property| is_shown(property));
        shown.any(|property| test(property.name, property.aliases()))
    })
}

/// Whether a table of this type declares the key `given`.
pub fn shows_name(schema: &'static Schema, given: &str, spelling: Spelling) -> bool {
    any_shown_name(schema, &mut |name, aliases| spelling.matches(given, name, aliases))
}
