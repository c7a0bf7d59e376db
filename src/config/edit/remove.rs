//! The splices that remove a path. Comments are never removed.

use enhance_runtime::path::Segment;

use super::layout::{Enclosing, TextEntry, TextForm, TextValue};
use super::text::{LaidOutText, Splice, insertion};

/// The splices that remove `path`, or none if it is not written in the text. Of several dotted keys
/// in a TOML inline table, they remove only the first.
pub(super) fn remove(text: &LaidOutText<'_>, path: &[Segment]) -> Vec<Splice> {
    let Enclosing { value: owner, entry: holder, rest } = text.layout.enclosing(path);
    let position = owner.entries.iter().position(|entry| entry.path.starts_with(rest));
    match (owner.form, position) {
        (TextForm::Section, _) => remove_lines(text, owner, path, rest),
        (TextForm::Bracketed, Some(position)) => remove_in_brackets(text, owner, position),
        (TextForm::Block, Some(position)) => remove_in_block(text, owner, holder, position),
        _ => Vec::new(),
    }
}

fn remove_lines(
    text: &LaidOutText<'_>,
    section: &TextValue,
    path: &[Segment],
    rest: &[Segment],
) -> Vec<Splice> {
    let is_inside = |entry: &&TextEntry| !entry.is_section() && entry.path.starts_with(rest);
    let mut lines: Vec<_> = section.entries.iter().filter(is_inside).collect();
    let mut splices = Vec::new();
    for header in text.layout.sections().filter(|header| header.path.starts_with(path)) {
        let line_start = text.line_start(header.start);
        if text.slice(0..line_start).ends_with("\n\n") {
            splices.push((line_start - 1..line_start, String::new()));
        }
        lines.push(header);
        lines.extend(&header.value.entries);
    }
    splices.extend(lines.into_iter().flat_map(|entry| text.delete(entry.span())));
    splices
}

fn remove_in_brackets(text: &LaidOutText<'_>, owner: &TextValue, position: usize) -> Vec<Splice> {
    let span = owner.entries[position].span();
    let next = owner.entries.get(position + 1).map_or(owner.span.end, |next| next.start);
    let previous = position.checked_sub(1).map(|previous| owner.entries[previous].span().end);
    let after = text.comma_in(span.end..next);
    let before = previous.and_then(|previous| text.comma_in(previous..span.start));
    match (after, before) {
        (Some(comma), _) if text.is_blank(span.end..comma) => text.delete(span.start..comma + 1),
        (None, Some(comma)) if text.is_blank(comma + 1..span.start) => {
            text.overwrite(span.start, comma..span.end, String::new())
        }
        _ => {
            let mut splices = text.delete(span);
            splices.extend(after.or(before).map(|comma| (comma..comma + 1, String::new())));
            splices
        }
    }
}

fn remove_in_block(
    text: &LaidOutText<'_>,
    owner: &TextValue,
    holder: Option<&TextEntry>,
    position: usize,
) -> Vec<Splice> {
    let entry = &owner.entries[position];
    let follows_dash = !text.starts_line(entry.start);
    match (holder, owner.entries.get(position + 1)) {
        // A block with no entries would be null.
        (Some(holder), _) if owner.entries.len() == 1 => {
            let empty = if matches!(entry.path[0], Segment::Index(_)) { "[]" } else { "{}" };
            if follows_dash {
                return text.overwrite(entry.start, entry.span(), empty.to_owned());
            }
            let mut splices = text.delete(entry.span());
            splices.push(insertion(holder.value_from, format!(" {empty}")));
            splices
        }
        (_, Some(next)) if follows_dash => {
            text.overwrite(entry.start, entry.start..next.start, String::new())
        }
        _ => text.delete(entry.span()),
    }
}
