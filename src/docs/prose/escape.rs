//! Escaping for Markdown.

/// `text` on one line, with nothing in it that Markdown or mdBook would act on.
pub(in crate::docs) fn escape_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    // Whether all so far could be the number of a list item.
    let mut is_marker = true;
    let mut previous = ' ';
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let next = chars.peek().copied().unwrap_or(' ');
        let is_in_word = previous.is_alphanumeric() && next.is_alphanumeric();
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '_' if is_in_word => escaped.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '{' | '$' => {
                escaped.extend(['\\', c])
            }
            '!' if chars.peek().is_none() => escaped.extend(['\\', c]),
            '-' | '+' | '='
                if is_marker && !previous.is_ascii_digit() && escaped.trim().is_empty() =>
            {
                escaped.extend(['\\', c]);
            }
            '.' | ')' if is_marker && previous.is_ascii_digit() => escaped.extend(['\\', c]),
            _ if c.is_control() => escaped.push(' '),
            _ => escaped.push(c),
        }
        is_marker &= c.is_ascii_digit() || c == ' ';
        previous = c;
    }
    escaped
}

/// `code` on one line, between enough backticks.
pub(in crate::docs) fn code_span(code: &str, is_in_table: bool) -> String {
    let code = without_directives(&code.replace(char::is_control, " "));
    let code = if is_in_table { code.replace('|', "\\|") } else { code };
    let ticks = "`".repeat(longest_run_of_backticks(&code) + 1);
    let needs_padding =
        code.is_empty() || code.starts_with(['`', ' ']) || code.ends_with(['`', ' ']);
    let pad = if needs_padding { " " } else { "" };
    format!("{ticks}{pad}{code}{pad}{ticks}")
}

/// `code` between fences that nothing in it can close.
pub(in crate::docs) fn code_block(language: &str, code: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(code).max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", without_directives(code))
}

pub(super) fn longest_run_of_backticks(code: &str) -> usize {
    code.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// mdBook obeys `{{#include ..}}` even in code, so an invisible word joiner separates the braces.
pub(super) fn without_directives(code: &str) -> String {
    let mut safe = String::with_capacity(code.len());
    for (at, c) in code.char_indices() {
        safe.push(c);
        if code[at..].strip_prefix("{{").is_some_and(|rest| rest.trim_start().starts_with('#')) {
            safe.push('\u{2060}');
        }
    }
    safe
}

/// A link's target, with nothing in it that could end the link or a table's cell.
pub(super) fn link_target(target: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_control() || " <>()|\\`\"{}".contains(c) => {
            format!("%{:02X}", u32::from(c))
        }
        _ => c.to_string(),
    };
    target.chars().map(escape).collect()
}
