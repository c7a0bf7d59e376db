//! Giving an edited text the encoding, the byte-order mark and the line ends of the original.

use crate::config::decode::{Encoding, detect};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Encodes `text`, which has only line feeds, like `bytes`, which decode to `original`.
pub(super) fn encode_like(bytes: &[u8], original: &str, text: &str) -> Vec<u8> {
    let content = original.trim_start_matches(BYTE_ORDER_MARK);
    let mark = &original[..original.len() - content.len()];
    let text = format!("{mark}{}", with_line_ends_of(content, text));
    match detect(bytes) {
        // Reading a pair of bytes either keeps or swaps them, and so does writing it.
        Encoding::Utf16(unit) => {
            text.encode_utf16().flat_map(|code| unit(code.to_le_bytes()).to_le_bytes()).collect()
        }
        _ => text.into_bytes(),
    }
}

/// Each line, and its line end.
fn lines(mut text: &str) -> Vec<(&str, &str)> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let (line, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
        let (end, rest) =
            rest.split_at(if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
        lines.push((line, end));
        text = rest;
    }
    lines
}

/// A file may mix line ends. A line that is unchanged keeps its own, and any other takes that of the
/// line which it replaces or precedes.
fn with_line_ends_of(original: &str, text: &str) -> String {
    if !original.contains('\r') {
        return text.to_owned();
    }
    let old = lines(original);
    let new = lines(text);
    let is_same = |(old, new): &(&(&str, &str), &(&str, &str))| old.0 == new.0;
    let same_at_end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let changed_end = old.len() - same_at_end;
    let usual = old.iter().map(|(_, end)| *end).rfind(|end| !end.is_empty()).unwrap_or("\n");
    let mut result = String::with_capacity(original.len());
    let mut next = 0;
    for (position, (line, own_end)) in new.iter().enumerate() {
        let found = if new.len() - position <= same_at_end {
            Some(old.len() - (new.len() - position))
        } else {
            (next..changed_end).find(|candidate| old[*candidate].0 == *line)
        };
        let model = old.get(found.unwrap_or(next)).map(|(_, end)| *end);
        let end = model.filter(|end| !end.is_empty()).unwrap_or(usual);
        result.extend([*line, if own_end.is_empty() { "" } else { end }]);
        next = found.map_or(next, |found| found + 1);
    }
    result
}
