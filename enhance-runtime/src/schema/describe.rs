//! Types in their users' words.

use std::any::TypeId;

use super::ops::ListKind;
use super::tables::{ScalarKind, Schema, Shape, Tagging, Variant, VariantForm};
use crate::wording::{listing, short_type_name};

/// Nested collections are described this deep, which also ends recursive newtypes.
const DEEPEST: usize = 4;

impl Schema {
    /// Whether this is a plain `String`, into which text can be moved without a conversion.
    #[doc(hidden)]
    #[inline]
    pub fn is_string(&self) -> bool {
        matches!(self.shape, Shape::Scalar(ScalarKind::Text, _))
            && (self.rust.id)() == TypeId::of::<String>()
    }

    /// What a property of this type accepts, such as "an integer from 0 to 255".
    pub fn accepts(&self) -> String {
        self.accepts_within(DEEPEST)
    }

    fn accepts_within(&self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.name() };
        match &self.shape {
            Shape::Scalar(_, ops) if ops.uses_serde() => format!("a serialized {}", self.name()),
            Shape::Scalar(kind, ops) => {
                ops.accepts().map_or_else(|| self.scalar_accepts(kind), str::to_owned)
            }
            Shape::Dynamic => "any value".to_owned(),
            Shape::Optional(inner, _) => inner().accepts_within(depth),
            Shape::Wrapper(wrapper) => (wrapper.inner)().accepts_within(depth),
            Shape::Lazy(lazy) => (lazy.inner)().accepts_within(depth),
            Shape::List(list) => {
                let element = (list.element)().accepts_within(depth);
                match list.kind {
                    ListKind::Array(length) => {
                        format!("a list of {length} elements, each {element}")
                    }
                    _ => format!("a list, each element {element}"),
                }
            }
            Shape::Map(map) => {
                format!("a table, each value {}", (map.value)().accepts_within(depth))
            }
            Shape::Struct(_) => {
                let table = format!("a table of {} properties", self.name());
                match self.shorthand_property() {
                    Some(short) => format!("{}; or {table}", short.schema().accepts_within(depth)),
                    None => table,
                }
            }
            Shape::Enum(choice) => match choice.tagging {
                Tagging::Internal(tag) => {
                    format!("a table whose `{tag}` is {}", variant_names(choice.variants))
                }
                Tagging::External => {
                    format!("{}, as a name or as a table's one key", variant_names(choice.variants))
                }
                Tagging::Untagged => {
                    let forms = shown(choice.variants).map(|variant| untagged_form(variant, depth));
                    forms.collect::<Vec<_>>().join("; or ")
                }
            },
            Shape::Container(container) => {
                let form = if container.is_named { "table" } else { "list" };
                format!("a {form} of {} elements", short_type_name((container.element.full_name)()))
            }
            Shape::Opaque => format!("a {} from Rust code", self.name()),
        }
    }

    fn scalar_accepts(&self, kind: &ScalarKind) -> String {
        match kind {
            ScalarKind::Bool => "`true` or `false`".to_owned(),
            ScalarKind::Integer { min: 0, max, non_zero: true } => {
                format!("an integer from 1 to {max}")
            }
            ScalarKind::Integer { min, max, non_zero } => {
                format!(
                    "an integer from {min} to {max}{}",
                    if *non_zero { ", but not 0" } else { "" }
                )
            }
            ScalarKind::Float => "a finite number".to_owned(),
            ScalarKind::BigInteger => "an integer".to_owned(),
            ScalarKind::BigDecimal => "a decimal number".to_owned(),
            ScalarKind::Char => "exactly one character".to_owned(),
            ScalarKind::Text => "a string".to_owned(),
            ScalarKind::Path => "a path or a `file:` URL".to_owned(),
            ScalarKind::Duration => "a duration, such as \"90s\" or \"1h 30m\"".to_owned(),
            ScalarKind::Custom("") => format!("a string that spells a {}", self.name()),
            ScalarKind::Address(address) => address.phrase.to_owned(),
            ScalarKind::Custom(phrase) => (*phrase).to_owned(),
            ScalarKind::Choice(variants) => variant_names(variants),
            ScalarKind::Reference(ops) => {
                format!("the path of a {} element", short_type_name((ops.target().full_name)()))
            }
        }
    }
}

fn shown(variants: &[Variant]) -> impl Iterator<Item = &Variant> {
    variants.iter().filter(|variant| !variant.is_skipped)
}

fn variant_names(variants: &[Variant]) -> String {
    let names: Vec<_> = shown(variants).map(|variant| variant.name).collect();
    format!("one of {}", listing(&names, "or"))
}

impl Variant {
    /// How this variant of an untagged enum is written.
    pub fn untagged_form(&self) -> String {
        untagged_form(self, DEEPEST)
    }
}

fn untagged_form(variant: &Variant, depth: usize) -> String {
    let shown =
        variant.properties.iter().filter(|field| !field.is_flattened() && !field.is_internal());
    let keys: Vec<_> = shown.map(|field| field.name).collect();
    match (&variant.form, variant.newtype_field()) {
        (VariantForm::Unit(_), _) => format!("`{}`", variant.name),
        (_, Some(field)) => field.schema().accepts_within(depth),
        _ if keys.is_empty() => "a table".to_owned(),
        _ => format!("a table with {}", listing(&keys, "and")),
    }
}
