//! Mistakes in white space, which the parser notices only on a later line, if at all.

use std::ops::Range;

use enhance_runtime::origin::floor_char_boundary;
use enhance_runtime::problem::Problem;

use crate::config::read::builder::InputDocument;

pub(super) const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];
pub(super) const NO_BREAK_SPACE: &str = "this is a no-break space; type a plain one";

/// The first such mistake on the lines that `span` touches.
pub(super) fn spacing_mistake(document: &InputDocument<'_>, span: Range<usize>) -> Option<Problem> {
    let text = document.source.text();
    let before = &text[..floor_char_boundary(text, span.start)];
    let mut line_start = before.rfind('\n').map_or(0, |end| end + 1);
    for line in text[line_start..].split_inclusive('\n') {
        if line_start > span.end {
            break;
        }
        if let Some((offset, what)) = mistake_in(line) {
            let at = line_start + offset;
            return Some(document.syntax(at..at + 1, what));
        }
        line_start += line.len();
    }
    None
}

/// The offset of the mistake in `line`, and what it is.
fn mistake_in(line: &str) -> Option<(usize, &'static str)> {
    if line.trim_start_matches([' ', '\t']).starts_with(['#', '\n']) {
        return None;
    }
    let offset_of = |rest: &str| line.len() - rest.len();
    let content = line.trim_start_matches([' ', '-']);
    if line.trim_start_matches(' ').starts_with('\t') {
        return Some((offset_of(content), "a tab cannot indent a line; use spaces"));
    }
    if content.starts_with(NO_BREAK_SPACES) {
        return Some((offset_of(content), NO_BREAK_SPACE));
    }
    let after_key = content.trim_start_matches(|c: char| c.is_alphanumeric() || "_-.".contains(c));
    let value = after_key.strip_prefix(':').filter(|_| after_key.len() < content.len())?;
    if value.starts_with(NO_BREAK_SPACES) {
        return Some((offset_of(value), NO_BREAK_SPACE));
    }
    // `- 8080:80` and `http://host` are strings, and `a:b: c` has its separator.
    let is_meant_so = line.trim_start().starts_with("- ")
        || value.starts_with("//")
        || value.contains(": ")
        || value.trim_end().ends_with(':');
    let lacks_space = value.starts_with(|c: char| !c.is_whitespace()) && !is_meant_so;
    lacks_space.then(|| (offset_of(after_key), "this `:` needs a space after it"))
}
