//! The last pass over a schema, for what depends on a subschema's position or its other keywords.

use std::fmt::Write;

use enhance_runtime::value::{Map, Value};

use super::keywords::Keywords;

/// Holds a property's name until the pointer to its table is known.
const SAME_AS: &str = "$sameAs";

/// The keywords that may be used with `$ref`, since validators that skip them lose no check.
const ANNOTATIONS: [&str; 7] =
    ["$ref", "description", "default", "examples", "deprecated", "readOnly", "writeOnly"];

/// For `patternProperties`: the schema of the property `name` in the same table.
pub(super) fn same_as_property(properties: &Map, name: &str) -> Map {
    // A copy of a table would double the schema at each level. Anything else is copied, because
    // tombi misreads a pointer to a `$ref` or to an `anyOf`.
    match properties.get(name).and_then(Value::as_map) {
        Some(own) if !own.contains_key("properties") => {
            let mut copy = own.clone();
            copy.shift_remove("description");
            copy.shift_remove("default");
            copy
        }
        _ => Map::new().with(SAME_AS, name),
    }
}

fn has_only_annotations(schema: &Map) -> bool {
    schema.keys().all(|keyword| ANNOTATIONS.contains(&keyword.as_str()))
}

/// Finishes `schema`, which is at the JSON pointer `pointer`, and every schema inside it.
pub(super) fn finish(schema: &mut Map, pointer: &str) {
    // taplo ignores every keyword next to a `$ref`, as drafts before 2019 did.
    if !has_only_annotations(schema)
        && let Some(target) = schema.shift_remove("$ref")
    {
        schema.add_constraint(Map::new().with("$ref", target));
    }
    for (keyword, content) in schema.iter_mut() {
        let inner = format!("{pointer}/{keyword}");
        match (keyword.as_str(), content) {
            (
                "properties" | "patternProperties" | "dependentSchemas" | "$defs",
                Value::Map(named),
            ) => {
                for (name, part) in named.iter_mut() {
                    let Value::Map(part) = part else { continue };
                    match part.shift_remove(SAME_AS) {
                        Some(property) => {
                            let property = segment(&property.to_string());
                            part.set("$ref", format!("{pointer}/properties/{property}"));
                        }
                        None => finish(part, &format!("{inner}/{}", segment(name))),
                    }
                }
            }
            ("allOf" | "anyOf", Value::List(parts)) => {
                for (position, part) in parts.iter_mut().enumerate() {
                    if let Value::Map(part) = part {
                        finish(part, &format!("{inner}/{position}"));
                    }
                }
            }
            ("items" | "additionalProperties" | "then" | "else", Value::Map(part)) => {
                finish(part, &inner)
            }
            _ => {}
        }
    }
}

/// `name` as one segment of a JSON pointer in a URL.
fn segment(name: &str) -> String {
    let mut escaped = String::new();
    for byte in name.bytes() {
        match byte {
            b'~' => escaped.push_str("~0"),
            b'/' => escaped.push_str("~1"),
            _ if byte.is_ascii_alphanumeric() || b"_-.$".contains(&byte) => {
                escaped.push(byte.into())
            }
            _ => _ = write!(escaped, "%{byte:02X}"),
        }
    }
    escaped
}
