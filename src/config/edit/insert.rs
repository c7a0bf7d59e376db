//! The splices that put a value at a path, in the style of the text around it.

use enhance_runtime::path::Segment;
use enhance_runtime::value::Value;

use super::layout::{Enclosing, TextEntry, TextForm, TextValue};
use super::text::{LaidOutText, Splice, insertion};
use super::values::nested;
use crate::config::Format;
use crate::config::write::scalar;

/// The splices that put `value` at `path`, where the text has no TOML header or longer dotted key.
pub(super) fn set(text: &LaidOutText<'_>, path: &[Segment], value: &Value) -> Vec<Splice> {
    let Enclosing { value: owner, entry: holder, rest } = text.layout.enclosing(path);
    if let Some(entry) = owner.entries.iter().find(|entry| entry.path == rest) {
        return replace(text, entry, value);
    }
    let is_list = matches!(text.slice(owner.span.clone()).as_bytes(), [b'[' | b'-', ..]);
    let has_other_kind = match owner.entries.first() {
        Some(first) => is_index(&first.path[0]) != is_index(&rest[0]),
        None => is_list != is_index(&rest[0]),
    };
    match (owner.form, holder) {
        (TextForm::Section, _) => add_to_section(text, owner, path, rest, value),
        (TextForm::Bracketed, _) if !has_other_kind => add_in_brackets(text, owner, rest, value),
        (TextForm::Block, _) if !has_other_kind => {
            let indent = text.column(owner.span.start);
            let entry = entry_text(text, rest, value, Some(&indent));
            let dash = if is_index(&rest[0]) { "- " } else { "" };
            vec![insertion(text.line_end(owner.span.end), format!("\n{indent}{dash}{entry}"))]
        }
        (_, Some(holder)) => replace(text, holder, &nested(rest, value)),
        // The document is empty, or null.
        (_, None) => {
            let document = match text.format {
                Format::Yaml => entry_text(text, rest, value, Some("")),
                _ => value_text(text, &nested(rest, value), Some("")),
            };
            let line_end = if owner.span.is_empty() { "\n" } else { "" };
            vec![(owner.span.clone(), document + line_end)]
        }
    }
}

fn is_index(segment: &Segment) -> bool {
    matches!(segment, Segment::Index(_))
}

fn replace(text: &LaidOutText<'_>, entry: &TextEntry, value: &Value) -> Vec<Splice> {
    let old = entry.value.span.clone();
    if old.is_empty() && value.as_map().is_some() && text.starts_line(entry.start) {
        let block = value_text(text, value, Some(&text.column(entry.start)));
        if block.starts_with('\n') {
            return vec![insertion(text.line_end(old.end), block)];
        }
    }
    let new = quoted_like(text.format, text.slice(old.clone()), value);
    if old.is_empty() || text.slice(entry.value_from..old.start).contains('\n') {
        text.overwrite(entry.start, entry.value_from..old.end, format!(" {new}"))
    } else {
        text.overwrite(entry.start, old, new)
    }
}

/// `value` on one line. A string keeps the kind of quotes that `old` has, if it can.
fn quoted_like(format: Format, old: &str, value: &Value) -> String {
    let Some(string) = value.as_str() else { return scalar::inline(format, value) };
    let needs_escapes = string.contains(|c: char| c == '\'' || !(c == ' ' || c.is_ascii_graphic()));
    match old.chars().next() {
        Some('\'') if !needs_escapes => format!("'{string}'"),
        Some('"') => scalar::inline(Format::Json, value),
        _ => scalar::inline(format, value),
    }
}

/// An entry for `path`, without a dash. With the `indent` of its first line, it may take several.
fn entry_text(
    text: &LaidOutText<'_>,
    path: &[Segment],
    value: &Value,
    indent: Option<&str>,
) -> String {
    match (&path[0], text.format) {
        (Segment::Index(_), format) => scalar::inline(format, &nested(&path[1..], value)),
        (_, Format::Toml) => {
            let (keys, inside) =
                path.split_at(path.iter().position(is_index).unwrap_or(path.len()));
            format!("{} = {}", dotted(keys), scalar::inline(Format::Toml, &nested(inside, value)))
        }
        (Segment::Key(key) | Segment::Variable(key), format) => {
            let value = value_text(text, &nested(&path[1..], value), indent);
            let space = if value.starts_with('\n') { "" } else { " " };
            format!("{}:{space}{value}", scalar::key(format, key))
        }
    }
}

/// A JSON or YAML value. With an `indent`, a table has one entry on each line.
fn value_text(text: &LaidOutText<'_>, value: &Value, indent: Option<&str>) -> String {
    let (Some(table), Some(indent)) = (value.as_map().filter(|map| !map.is_empty()), indent) else {
        return scalar::inline(text.format, value);
    };
    let inner = format!("{indent}{}", text.indent_step());
    let line = |(key, part): (&String, &Value)| {
        format!("\n{inner}{}", entry_text(text, &[Segment::Key(key.clone())], part, Some(&inner)))
    };
    let lines: Vec<_> = table.iter().map(line).collect();
    match text.format {
        Format::Yaml => lines.concat(),
        _ => format!("{{{}\n{indent}}}", lines.join(",")),
    }
}

/// The keys of `path` as TOML writes them. A header does not show positions.
fn dotted(path: &[Segment]) -> String {
    let keys = path.iter().filter_map(|segment| match segment {
        Segment::Key(key) => Some(scalar::key(Format::Toml, key)),
        _ => None,
    });
    keys.collect::<Vec<_>>().join(".")
}

fn add_in_brackets(
    text: &LaidOutText<'_>,
    owner: &TextValue,
    path: &[Segment],
    value: &Value,
) -> Vec<Splice> {
    // A YAML table inside brackets needs brackets itself.
    let entry = |indent: Option<&str>| {
        entry_text(text, path, value, indent.filter(|_| text.format == Format::Json))
    };
    let close = owner.span.end - 1;
    let Some(last) = owner.entries.last() else {
        let padding = text.slice(0..close).trim_end().len()..close;
        let is_table = !is_index(&path[0]);
        if (is_table && text.format == Format::Json)
            || text.slice(owner.span.clone()).contains('\n')
        {
            let outer = text.indent(owner.span.start);
            let inner = format!("{outer}{}", text.indent_step());
            return vec![(padding, format!("\n{inner}{}\n{outer}", entry(Some(&inner))))];
        }
        let space = if is_table { " " } else { "" };
        return vec![(padding, format!("{space}{}{space}", entry(None)))];
    };
    let end = last.value.span.end;
    if !text.starts_line(last.start) {
        return vec![insertion(end, format!(", {}", entry(None)))];
    }
    let indent = text.indent(last.start);
    let line = format!("\n{indent}{}", entry(Some(indent)));
    match text.comma_in(end..close) {
        Some(comma) if text.line_end(comma) < close => {
            vec![insertion(text.line_end(comma), format!("{line},"))]
        }
        None if text.line_end(end) < close => {
            vec![insertion(end, ",".to_owned()), insertion(text.line_end(end), line)]
        }
        _ => vec![insertion(end, format!(",{line}"))],
    }
}

fn shared_length(one: &[Segment], other: &[Segment]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b).count()
}

/// Adds a TOML line to `section`, in which `path` is `rest`, or else starts a new section.
fn add_to_section(
    text: &LaidOutText<'_>,
    section: &TextValue,
    path: &[Segment],
    rest: &[Segment],
    value: &Value,
) -> Vec<Splice> {
    let related = text.layout.sections().max_by_key(|other| shared_length(&other.path, path));
    let shared = related.map_or(0, |related| shared_length(&related.path, path));
    let related = related.filter(|_| shared > 0);
    if let [Segment::Index(_), inside @ ..] = &path[shared..]
        && !inside.is_empty()
    {
        let line = entry_text(text, inside, value, None);
        return add_section(text, related, format!("[[{}]]\n{line}", dotted(&path[..shared])));
    }
    let lines = section.entries.iter().filter(|entry| !entry.is_section());
    let sibling = lines.max_by_key(|entry| shared_length(&entry.path, rest));
    let is_dotted = sibling.is_some_and(|sibling| sibling.path[0] == rest[0]);
    if rest.len() > 1 && !is_dotted && !path.iter().any(is_index) {
        let (table, key) = path.split_at(path.len() - 1);
        let line = entry_text(text, key, value, None);
        return add_section(text, related, format!("[{}]\n{line}", dotted(table)));
    }
    let line = entry_text(text, rest, value, None);
    let previous = sibling.map_or(section.span.clone(), TextEntry::span);
    vec![match text.layout.sections().next() {
        _ if !previous.is_empty() => {
            let indent = text.indent(previous.start);
            insertion(text.line_end(previous.end), format!("\n{indent}{line}"))
        }
        Some(first) => insertion(above_comments(text, first.start), format!("{line}\n\n")),
        None => insertion(text.text.len(), format!("{line}\n")),
    }]
}

/// Adds `lines` after the section `previous`, or at the end.
fn add_section(text: &LaidOutText<'_>, previous: Option<&TextEntry>, lines: String) -> Vec<Splice> {
    let last_start = text.layout.sections().next_back().map(|last| last.start);
    let Some(previous) = previous.filter(|previous| Some(previous.start) != last_start) else {
        let gap = if text.text.is_empty() || text.text.ends_with("\n\n") { "" } else { "\n" };
        return vec![insertion(text.text.len(), format!("{gap}{lines}\n"))];
    };
    let last_line = previous.value.entries.last().unwrap_or(previous);
    vec![insertion(text.line_end(last_line.span().end), format!("\n\n{lines}"))]
}

/// The start of the comment that describes the header at `at`. `#:schema` has to stay on top.
fn above_comments(text: &LaidOutText<'_>, at: usize) -> usize {
    let mut start = text.line_start(at);
    while start > 0 {
        let above = text.line_start(start - 1);
        let line = text.slice(above..start).trim_start();
        if !line.starts_with('#') || line.starts_with("#:") {
            break;
        }
        start = above;
    }
    start
}
