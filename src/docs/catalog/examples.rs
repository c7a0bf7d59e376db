//! Valid example values for each type.

use std::ops::Bound;

use enhance_engine::check::{LengthRange, ValueRange};
use enhance_runtime::schema::{ListKind, PropertyOptions, ScalarKind, Tagging};
use enhance_runtime::value::{Map, Value};

use super::queries::Catalog;
use super::types::{Form, Payload, Property, TableBody, Ty, Variant, flattened};

/// Limits the depth of a recursive type's example.
const DEEPEST: usize = 6;

/// Limits the characters or elements that are generated to meet a `length`.
const LONGEST: usize = 64;

/// Stands for the path of an element in an example.
pub(in crate::docs) const ANY_ELEMENT: &str = "<element>";

impl Catalog {
    /// The example of a reference, or of a list of them. Only the user knows a suitable target.
    pub fn placeholder(&self, ty: &Ty) -> Option<Value> {
        let is_reference =
            |ty: &Ty| matches!(self.core(ty), Ty::Scalar(ScalarKind::Reference(_), _));
        match self.core(ty) {
            Ty::List(element, _) if is_reference(element) => Some([ANY_ELEMENT].into()),
            one => is_reference(one).then(|| ANY_ELEMENT.into()),
        }
    }

    /// The declared example, or else a generated one that meets the constraints in `options`.
    pub fn example_with(&self, ty: &Ty, options: &PropertyOptions) -> Option<Value> {
        self.field_example(ty, options, DEEPEST)
    }

    /// `None` if no valid value is known, as for a custom converter.
    pub fn example(&self, ty: &Ty) -> Option<Value> {
        self.example_within(ty, DEEPEST)
    }

    pub fn property_example(&self, property: &Property) -> Option<Value> {
        self.example_with(&property.ty, property.options)
    }

    pub fn variant_example(&self, tagging: Tagging, variant: &Variant) -> Option<Value> {
        self.variant_within(tagging, variant, DEEPEST)
    }

    /// A key of a map whose keys are of type `ty`.
    pub fn example_key(&self, ty: &Ty) -> Option<String> {
        match self.core(ty) {
            Ty::Scalar(ScalarKind::Text, _) => Some("example".to_owned()),
            _ => self.example(ty).map(|key| key.to_string()),
        }
    }

    fn field_example(&self, ty: &Ty, options: &PropertyOptions, depth: usize) -> Option<Value> {
        if let Some(declared) = options.example {
            return Some(declared());
        }
        let mut example = self.example_within(ty, depth)?;
        if let Some(range) = ValueRange::of(options) {
            example = fit_range(example, &range)?;
        }
        let repeats = matches!(self.core(ty), Ty::List(_, ListKind::Vec));
        match LengthRange::of(options) {
            Some(length) => fit_length(example, length, repeats),
            None => Some(example),
        }
    }

    fn example_within(&self, ty: &Ty, depth: usize) -> Option<Value> {
        let depth = depth.checked_sub(1)?;
        match self.core(ty) {
            Ty::Scalar(kind, _) => scalar(kind),
            Ty::Any => Some("value".into()),
            Ty::List(element, ListKind::Array(length)) => {
                Some(vec![self.example_within(element, depth)?; *length].into())
            }
            Ty::List(element, _) => Some(self.example_within(element, depth).into_iter().collect()),
            Ty::Map(entries) => {
                let entry =
                    self.example_key(&entries.key).zip(self.example_within(&entries.value, depth));
                Some(Value::Map(entry.into_iter().collect()))
            }
            Ty::Named(index) => match &self[*index].form {
                Form::Struct(body) => self.fill_in(Map::new(), body, depth).map(Value::Map),
                Form::Choice(variants) => {
                    stable_first(variants).next().map(|variant| variant.name.into())
                }
                Form::Enum { tagging, variants } => stable_first(variants)
                    .find_map(|variant| self.variant_within(*tagging, variant, depth)),
                Form::Alias(_) | Form::Trait => None,
            },
            Ty::Optional(_) | Ty::Opaque(_) | Ty::Container { .. } | Ty::DynamicExtension => None,
        }
    }

    fn variant_within(&self, tagging: Tagging, variant: &Variant, depth: usize) -> Option<Value> {
        let tagged: Map = tagging.key().map(|tag| (tag, variant.name)).into_iter().collect();
        let content = match (&variant.payload, tagging) {
            (Payload::Fields(body), _) => self.fill_in(tagged, body, depth)?.into(),
            (_, Tagging::Internal(_)) => tagged.into(),
            (Payload::Unit, _) => return (!variant.is_null).then(|| variant.name.into()),
            (Payload::Value(ty), _) => self.field_example(ty, variant.field_options, depth)?,
        };
        Some(variant.written(tagging, content))
    }

    /// Adds the required keys of `body`.
    fn fill_in(&self, mut table: Map, body: &TableBody, depth: usize) -> Option<Map> {
        for property in body.properties.iter().filter(|property| property.is_required) {
            let example = self.field_example(&property.ty, property.options, depth)?;
            table.insert(property.name.to_owned(), example);
        }
        for (index, _) in body.choices.iter().filter(|(_, default)| default.is_none()) {
            table.extend(flattened(self.example_within(&Ty::Named(*index), depth)?));
        }
        Some(table)
    }
}

/// Whether `value` is too empty to show what such a value looks like.
pub(in crate::docs) fn is_blank(value: &Value) -> bool {
    match value {
        Value::String(text) => text.is_empty(),
        Value::List(elements) => elements.is_empty(),
        Value::Map(table) => table.is_empty(),
        other => other.is_null(),
    }
}

/// Replaces each number or duration that is outside `range` by an end of the range.
fn fit_range(example: Value, range: &ValueRange) -> Option<Value> {
    match example {
        Value::List(elements) => {
            elements.into_iter().map(|element| fit_range(element, range)).collect()
        }
        Value::Map(table) => {
            let entries = table.into_iter().map(|(key, part)| Some((key, fit_range(part, range)?)));
            entries.collect::<Option<_>>().map(Value::Map)
        }
        inside if range.contains(&inside) => Some(inside),
        _ => match range.max() {
            Bound::Included(max) => range.min().or(Some(max)),
            _ => range.min(),
        },
    }
}

/// Lengthens or shortens `example`. `repeats` says whether a list may hold one element twice.
fn fit_length(example: Value, allowed: LengthRange, repeats: bool) -> Option<Value> {
    let fitted = |length: usize| length.min(allowed.max.unwrap_or(length)).max(allowed.min);
    match example {
        _ if allowed.min > LONGEST => None,
        Value::String(text) => {
            Some(text.chars().cycle().take(fitted(text.len())).collect::<String>().into())
        }
        Value::List(elements) if allowed.contains(elements.len()) => Some(elements.into()),
        Value::List(elements) if repeats && !elements.is_empty() => {
            Some(elements.iter().cycle().take(fitted(elements.len())).cloned().collect())
        }
        Value::Map(table) if allowed.contains(table.len()) => Some(table.into()),
        _ => None,
    }
}

fn stable_first(variants: &[Variant]) -> impl Iterator<Item = &Variant> {
    variants.iter().filter(|variant| variant.notes.is_stable()).chain(variants)
}

fn scalar(kind: &ScalarKind) -> Option<Value> {
    Some(match kind {
        ScalarKind::Bool => true.into(),
        ScalarKind::Integer { .. } | ScalarKind::BigInteger => 1.into(),
        ScalarKind::Float | ScalarKind::BigDecimal => 1.5.into(),
        ScalarKind::Char => "x".into(),
        ScalarKind::Text => "text".into(),
        ScalarKind::Path => "some/path".into(),
        ScalarKind::Duration => "1m 30s".into(),
        ScalarKind::Address(address) => address.example.into(),
        ScalarKind::Choice(_) | ScalarKind::Custom(_) | ScalarKind::Reference(_) => return None,
    })
}
