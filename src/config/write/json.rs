//! Strict JSON, indented by two spaces.

use enhance_runtime::value::Value;

use super::scalar;
use crate::config::Format;

pub(super) fn document(value: &Value) -> String {
    let mut out = String::new();
    write(&mut out, value, 0);
    out.push('\n');
    out
}

fn write(out: &mut String, value: &Value, depth: usize) {
    match value {
        Value::List(elements) if !elements.is_empty() => {
            block(out, ['[', ']'], elements.iter().map(|element| (None, element)), depth);
        }
        Value::Map(map) if !map.is_empty() => {
            block(out, ['{', '}'], map.iter().map(|(key, part)| (Some(key.as_str()), part)), depth);
        }
        _ => out.push_str(&scalar::inline(Format::Json, value)),
    }
}

fn block<'a>(
    out: &mut String,
    [open, close]: [char; 2],
    parts: impl Iterator<Item = (Option<&'a str>, &'a Value)>,
    depth: usize,
) {
    for (position, (key, part)) in parts.enumerate() {
        out.push(if position == 0 { open } else { ',' });
        new_line(out, depth + 1);
        if let Some(key) = key {
            out.extend([&*scalar::key(Format::Json, key), ": "]);
        }
        write(out, part, depth + 1);
    }
    new_line(out, depth);
    out.push(close);
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n("  ", depth));
}
