//! Block YAML that versions 1.1 and 1.2 read alike.

use enhance_runtime::value::Value;

use super::scalar;
use crate::config::Format;

/// YAML looks only 1,024 characters ahead for the colon after a key.
const LONGEST_SIMPLE_KEY: usize = 1000;

pub(super) fn document(value: &Value) -> String {
    let mut out = String::new();
    write(&mut out, value, 0);
    out
}

/// Writes whole lines, of which the first is already indented.
fn write(out: &mut String, value: &Value, depth: usize) {
    match value {
        Value::List(elements) if !elements.is_empty() => {
            for (position, element) in elements.iter().enumerate() {
                indent(out, if position == 0 { 0 } else { depth });
                out.push_str("- ");
                write(out, element, depth + 1);
            }
        }
        Value::Map(map) if !map.is_empty() => {
            for (position, (key, part)) in map.iter().enumerate() {
                indent(out, if position == 0 { 0 } else { depth });
                entry(out, key, part, depth);
            }
        }
        _ => out.extend([&scalar::inline(Format::Yaml, value), "\n"]),
    }
}

fn entry(out: &mut String, key: &str, value: &Value, depth: usize) {
    let key = scalar::key(Format::Yaml, key);
    if key.len() > LONGEST_SIMPLE_KEY {
        out.extend(["? ", &key, "\n"]);
        indent(out, depth);
    } else {
        out.push_str(&key);
    }
    let is_block = value.as_list().is_some_and(|list| !list.is_empty())
        || value.as_map().is_some_and(|map| !map.is_empty());
    if is_block {
        out.push_str(":\n");
        indent(out, depth + 1);
    } else {
        out.push_str(": ");
    }
    write(out, value, depth + 1);
}

fn indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n("  ", depth));
}
