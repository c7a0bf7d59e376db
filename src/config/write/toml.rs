//! TOML that keeps the order of keys.
//!
//! A header applies to every line below it, so only the tables at the end of their parent get one.
//! A table that a plain value follows is written with dotted keys.

use enhance_runtime::value::{Map, Value};

use super::scalar;
use crate::config::Format;

/// A list that would pass this column is written with one element on each line.
const WIDTH: usize = 100;

pub(super) fn document(map: &Map) -> String {
    let mut out = String::new();
    section(&mut out, "", map);
    out
}

/// Writes what follows the header of the table at `path`.
fn section(out: &mut String, path: &str, map: &Map) {
    let lines = map.values().rposition(|value| !takes_header(value)).map_or(0, |last| last + 1);
    for (key, value) in map.iter().take(lines) {
        assignment(out, &joined("", key), value);
    }
    for (key, value) in map.iter().skip(lines) {
        let path = joined(path, key);
        if let Value::Map(table) = value {
            // A table of nothing but tables is implied by their headers.
            if table.is_empty() || !table.values().all(takes_header) {
                header(out, &format!("[{path}]"));
            }
            section(out, &path, table);
        }
        for table in value.as_list().unwrap_or_default().iter().filter_map(Value::as_map) {
            header(out, &format!("[[{path}]]"));
            section(out, &path, table);
        }
    }
}

fn takes_header(value: &Value) -> bool {
    let is_table = |value: &Value| value.as_map().is_some();
    is_table(value)
        || value.as_list().is_some_and(|list| !list.is_empty() && list.iter().all(is_table))
}

fn header(out: &mut String, header: &str) {
    out.extend([if out.is_empty() { "" } else { "\n" }, header, "\n"]);
}

fn assignment(out: &mut String, path: &str, value: &Value) {
    if let Some(map) = value.as_map().filter(|map| !map.is_empty()) {
        for (key, part) in map.iter() {
            assignment(out, &joined(path, key), part);
        }
        return;
    }
    let line = format!("{path} = {}\n", scalar::inline(Format::Toml, value));
    match value {
        Value::List(elements) if line.len() > WIDTH && elements.len() > 1 => {
            out.extend([path, " = [\n"]);
            for element in elements {
                out.extend(["    ", &scalar::inline(Format::Toml, element), ",\n"]);
            }
            out.push_str("]\n");
        }
        _ => out.push_str(&line),
    }
}

fn joined(path: &str, key: &str) -> String {
    let dot = if path.is_empty() { "" } else { "." };
    format!("{path}{dot}{}", scalar::key(Format::Toml, key))
}
