//! Naming the cause of a syntax error, which is often a habit from another format.

use std::ops::Range;

use enhance_runtime::origin::floor_char_boundary;
use enhance_runtime::problem::Problem;
use toml_parser::{Expected, ParseError, Span};

use crate::config::read::builder::{BAD_ESCAPE, InputDocument};

pub(super) const NOT_A_NUMBER: &str =
    "this is not a number, and a string needs quotes; put it in quotes";
const COMMENT: &str = "a comment starts with `#`";

pub(super) fn span_of_error(error: &ParseError) -> Range<usize> {
    range(error.unexpected().or(error.context()).unwrap_or_default())
}

pub(super) fn syntax_problem(document: &InputDocument<'_>, error: &ParseError) -> Problem {
    let describe = |expected: &Expected| match expected {
        Expected::Literal("\n") => Some("a line break".to_owned()),
        Expected::Literal(text) => Some(format!("`{text}`")),
        Expected::Description(text) => Some((*text).to_owned()),
        _ => None,
    };
    let expected: Vec<_> =
        error.expected().unwrap_or_default().iter().filter_map(describe).collect();
    let span = span_of_error(error);
    if let Some(what) = foreign_syntax(document.source.text(), span.start) {
        return document.syntax(span, what);
    }
    let found = document.source.text().get(span.clone()).unwrap_or_default();
    let context = range(error.context().unwrap_or_default());
    // `toml_parser` has no error codes, so its descriptions are all that identifies its errors.
    let what = match (error.description(), &expected[..]) {
        ("missing escaped value" | "too few unicode value digits", _) => BAD_ESCAPE.to_owned(),
        ("unclosed array", _) => return document.syntax(context, "this `[` is never closed"),
        ("unclosed inline table", _) => {
            return document.syntax(context, "this `{` is never closed");
        }
        ("invalid multi-line basic string" | "invalid multi-line literal string", _)
            if span.start == context.end =>
        {
            let quotes = context.start..context.end.min(context.start + 3);
            let opening = document.source.text().get(quotes.clone()).unwrap_or_default();
            return document.syntax(quotes, &format!("this `{opening}` is never closed"));
        }
        // The parser substitutes an empty string for what is missing, and then rejects that.
        ("string values must be quoted" | "invalid literal string", _) if context.is_empty() => {
            let before = document.source.text().get(..span.start).unwrap_or_default();
            if before.trim_end().ends_with('=') {
                "expected a value after `=`".to_owned()
            } else {
                "expected `=` and a value after the key".to_owned()
            }
        }
        ("string values must be quoted", _) if is_several_values(found) => {
            "expected one value; put commas between a list's elements, or quotes around a string"
                .into()
        }
        ("string values must be quoted", _) => "text needs quotes to be a string".to_owned(),
        (description, []) => description.to_owned(),
        (description, _) => format!("{description}; expected {}", expected.join(", ")),
    };
    document.syntax(span, &what)
}

fn is_several_values(text: &str) -> bool {
    let is_value = |word: &str| word.parse::<f64>().is_ok() || word.parse::<bool>().is_ok();
    text.contains([' ', '\t']) && text.split_whitespace().all(is_value)
}

pub(super) fn range(span: Span) -> Range<usize> {
    span.start()..span.end()
}

/// What is wrong with an invalid value that has no quotes, unless the parser says it better.
pub(super) fn bare_value_mistake(raw: &str) -> Option<&'static str> {
    if raw.is_empty() || raw.contains(['"', '\'']) || is_several_values(raw) {
        return None;
    }
    let lower = raw.to_ascii_lowercase();
    let unsigned = lower.trim_start_matches(['+', '-']);
    let consists_of = |others: &str| {
        unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && unsigned.chars().all(|c| c.is_ascii_digit() || others.contains(c))
    };
    let is_malformed_number = (consists_of("_.e") && raw.matches('.').count() <= 1)
        || ["0x", "0o", "0b"].iter().any(|radix| unsigned.starts_with(radix))
        || matches!(unsigned, "inf" | "nan");
    let is_malformed_date = consists_of("-:.+tz ")
        && unsigned.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(['-', ':']);
    Some(match lower.as_str() {
        "null" | "none" | "nil" | "~" => {
            "TOML has no null; write `{}` to clear an optional value, or remove the key"
        }
        "true" | "false" => "write `true` or `false`, in lower case",
        _ if raw.contains(" //") => COMMENT,
        _ if consists_of("") && unsigned.starts_with('0') => {
            "a number has no leading zero; write `0o644` for octal, or put it in quotes"
        }
        _ if is_malformed_number || is_malformed_date => return None,
        _ if unsigned.starts_with(|c: char| c.is_ascii_digit()) => NOT_A_NUMBER,
        _ => "text needs quotes to be a string",
    })
}

/// The advice for an error at the offset `at`, if its line is written as in another format.
fn foreign_syntax(text: &str, at: usize) -> Option<&'static str> {
    let (before, after) = text.split_at(floor_char_boundary(text, at));
    let line_start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = text[line_start..].lines().next().unwrap_or_default().trim_start();
    let starts_comment = |text: &str| ["//", "/*"].iter().any(|mark| text.starts_with(mark));
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_-.\"' \t".contains(c);
    let after_key = line.trim_start_matches(is_in_key);
    let is_value = before[line_start..].contains('=');
    let key = &line[..line.len() - after_key.len()];
    let is_colon_in_quotes = key.matches(['"', '\'']).count() % 2 == 1;
    if starts_comment(line) || line.starts_with(';') || (is_value && starts_comment(after)) {
        Some(COMMENT)
    } else if (after_key.starts_with(':') && !key.is_empty() && !is_value && !is_colon_in_quotes)
        || is_at_inline_colon(&before[line_start..], after)
    {
        Some("use `=` between a key and its value, not `:`")
    } else if is_value && after.starts_with(';') {
        Some("a line does not end with `;`, and a comment starts with `#`")
    } else if is_at_comma_in_number(before, after) {
        Some("a number has no separators other than `_`, and its decimal mark is a point")
    } else {
        None
    }
}

/// Whether the error is at the colon of `{ a: 1 }`. `before` is the start of its line.
fn is_at_inline_colon(before: &str, after: &str) -> bool {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_-.\"' ".contains(c);
    after.starts_with(':')
        && before.contains('{')
        && before.trim_end_matches(is_in_key).ends_with(['{', ','])
}

/// Whether the error is at the comma of `1,5`, or at either end of the `000` in `[1,000]`.
fn is_at_comma_in_number(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    if let Some(rest) = after.strip_prefix(',') {
        return before.ends_with(is_digit) && rest.starts_with(is_digit);
    }
    let head = before.trim_end().trim_end_matches(is_digit);
    let digits = before.trim_end().len() - head.len() + after.find(|c| !is_digit(c)).unwrap_or(0);
    digits == 3 && head.strip_suffix(',').is_some_and(|head| head.ends_with(is_digit))
}
