//! The keywords for what a property's options state: `range`, `length`, `example` and the rest.

use std::ops::Bound;

use enhance_engine::check::{LengthRange, LengthUnit, ValueRange};
use enhance_runtime::schema::{PropertyOptions, ScalarKind};
use enhance_runtime::value::{Map, Value};

use super::keywords::Keywords;
use crate::config::{Format, write};
use crate::docs::catalog::{Catalog, EffectiveDefault, Property, Ty, default_sentence, is_blank};

/// Adds `range` and `length` to the `schema` of a `ty`. Each keyword applies to one JSON type only,
/// so it can be put beside a `$ref` or an `anyOf`, and null still passes.
pub(super) fn constrain(
    catalog: &Catalog,
    schema: &mut Map,
    ty: &Ty,
    options: &PropertyOptions,
    default: Option<&Value>,
) {
    if let Some(range) = ValueRange::of(options) {
        add_range(catalog, schema, ty, range);
        // This is for a single value in place of the list.
        if let Ty::List(element, _) = catalog.core(ty) {
            add_range(catalog, schema, element, range);
        }
    }
    let Some(LengthRange { mut min, max }) = LengthRange::of(options) else { return };
    let unit = catalog.length_unit(ty);
    let (min_keyword, max_keyword) = match unit {
        LengthUnit::Characters => ("minLength", "maxLength"),
        LengthUnit::Elements => ("minItems", "maxItems"),
        LengthUnit::Entries => ("minProperties", "maxProperties"),
    };
    // The default or another file may supply the rest of a collection that is added to.
    if options.append || (unit == LengthUnit::Entries && !options.replace) {
        min = if default.is_none_or(is_blank) { min.min(1) } else { 0 };
    }
    if min > 0 {
        schema.set(min_keyword, min);
    }
    if let Some(max) = max {
        schema.set(max_keyword, max);
    }
}

fn add_range(catalog: &Catalog, schema: &mut Map, ty: &Ty, range: ValueRange) {
    let (keyword, inner) = match catalog.core(ty) {
        Ty::List(element, _) => ("items", &**element),
        Ty::Map(entries) => ("additionalProperties", &entries.value),
        // No keyword compares durations, which are strings.
        Ty::Scalar(ScalarKind::Duration, _) => return,
        Ty::Scalar(kind, _) => return add_ends(schema, range.within(kind)),
        _ => return,
    };
    if let Value::Map(parts) = schema.entry(keyword.to_owned()).or_insert(Map::new().into()) {
        add_range(catalog, parts, inner, range);
    }
}

fn add_ends(schema: &mut Map, range: ValueRange) {
    let (max_keyword, max) = match range.max() {
        Bound::Included(max) => ("maximum", Some(max)),
        Bound::Excluded(limit) => ("exclusiveMaximum", Some(limit)),
        Bound::Unbounded => ("maximum", None),
    };
    for (keyword, end) in [("minimum", range.min()), (max_keyword, max)] {
        if let Some(end) = end.filter(fits_json) {
            schema.set(keyword, end);
        }
    }
}

/// Adds the property's example, and its other facts in words, since editors show only those.
pub(super) fn describe(
    catalog: &Catalog,
    mut schema: Map,
    property: &Property,
    default: &EffectiveDefault,
) -> Map {
    let options = property.options;
    if let Some(example) = options.example.map(|example| example()).filter(fits_json) {
        schema.set("examples", vec![example]);
    }
    let mut sentences = catalog.constraints(&property.ty, options);
    sentences.extend(options.default_doc.map(default_sentence));
    sentences.extend(default.follows.sentence());
    if !options.env.is_empty() {
        sentences.push(format!("Also read from the environment: {}.", options.env.join(", ")));
    }
    if !sentences.is_empty() {
        let docs = schema.get("description").map(|docs| format!("{docs}\n\n"));
        let description = docs.unwrap_or_default() + &sentences.join(" ");
        schema.shift_insert(0, "description".to_owned(), description.into());
    }
    schema
}

/// The schema for an old name of the key `name`.
pub(super) fn renamed(schema: Map, name: &str) -> Map {
    schema.with("description", format!("Renamed to `{name}`.")).with("deprecated", true)
}

/// An infinite float, for example, does not.
fn fits_json(value: &Value) -> bool {
    write::check(Format::Json, value).is_ok()
}
