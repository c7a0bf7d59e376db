//! Map keys, which are strings in files and any scalar in Rust.

use std::borrow::Cow;

use crate::conversion::{Conversion, Leniency, PathHandling, Raw, Rejection};
use crate::erased::{Boxed, Erased, cast};
use crate::schema::{Members, Schema, Shape};
use crate::scope::Scope;
use crate::value::{Map, Value};

/// A key as files write it.
pub fn key_text(schema: &'static Schema, key: &Erased) -> String {
    if let Some(text) = key.downcast_ref::<String>() {
        return text.clone();
    }
    plain_value(key, schema).to_string()
}

/// A scalar as data. Anything else gives just enough to tell two keys or set elements apart: this
/// knows nothing of state or secrets, so it is no substitute for an export.
pub fn plain_value(value: &Erased, schema: &'static Schema) -> Value {
    match &schema.shape {
        Shape::Scalar(_, ops) => ops.export(value),
        Shape::Dynamic => cast::<Value>(value).clone(),
        Shape::Wrapper(wrapper) => plain_value((wrapper.get)(value), (wrapper.inner)()),
        Shape::Optional(inner, ops) => ops.get(value).map(|held| plain_value(held, inner())).into(),
        Shape::List(list) => {
            list.ops.elements(value).map(|element| plain_value(element, (list.element)())).collect()
        }
        Shape::Map(map) => {
            let entries = map.ops.entries(value).map(|(key, entry)| {
                (key_text((map.key)(), key), plain_value(entry, (map.value)()))
            });
            Value::Map(entries.collect())
        }
        _ => Members::of(value, schema).map(|members| plain_members(value, members)).into(),
    }
}

fn plain_members(owner: &Erased, members: Members) -> Value {
    let mut table = Map::new();
    for (position, property) in members.properties.iter().enumerate() {
        let field = plain_value(members.field(owner, position), property.schema());
        table.insert(property.name.to_owned(), field);
    }
    match members.variant {
        Some(variant) if table.is_empty() => variant.name.into(),
        Some(variant) => Map::from_iter([(variant.name, table)]).into(),
        None => table.into(),
    }
}

/// The key that `text` spells, and its usual spelling: `7` for `007`.
pub fn parse_key<'t>(
    schema: &'static Schema,
    text: &'t str,
) -> Result<(Boxed, Cow<'t, str>), Rejection> {
    let key: Boxed = match &schema.shape {
        _ if schema.is_string() => return Ok((Box::new(text.to_owned()), text.into())),
        Shape::Scalar(_, ops) => {
            let scope = Scope::global();
            let conversion = Conversion::new(&scope, Leniency::ParseText);
            // Keys are never altered, so a path is not resolved.
            ops.build(Raw::Text(text), &mut conversion.with_paths(PathHandling::Verbatim))?
        }
        Shape::Wrapper(wrapper) => (wrapper.wrap)(parse_key((wrapper.inner)(), text)?.0),
        _ => {
            return Err(Rejection::because(format!(
                "{} is not a scalar, so it cannot be a key",
                schema.name()
            )));
        }
    };
    let usual = key_text(schema, &*key);
    Ok((key, usual.into()))
}
