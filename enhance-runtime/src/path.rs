//! Property paths: dotted names, `[2]` for a list element, and quotes around a key that needs them.

use std::fmt::{self, Write};

use crate::names::{display_key, is_element_name};
use crate::problem::{Problem, ProblemKind};
use crate::wording::shorten;

/// Writes recurse once for each segment, so this bounds the stack.
const MOST_SEGMENTS: usize = 128;

/// One step of a property path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// A property's name or a map's key.
    Key(String),
    /// A position in a list.
    Index(usize),
    /// What is left of an environment variable's name, to be matched against the schema once the
    /// target is known.
    Variable(String),
}

/// Why some text is not a property path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PathError {
    /// A dot with nothing before or after it, or no text at all.
    #[error("a name is missing")]
    MissingName,
    /// A quote with no partner.
    #[error("a quote is not closed")]
    OpenQuote,
    /// A backslash before something that it cannot escape.
    #[error(r#"a quoted key may hold only the escapes \", \\, \n, \r, \t and \u{{..}}"#)]
    BadEscape,
    /// Brackets around something other than a number.
    #[error("brackets must hold a position, as in `[2]`")]
    BadIndex,
    /// Two segments with no dot between them.
    #[error("a dot is missing, or a key needs quotes")]
    MissingDot,
}

/// Splits `text` into its segments.
pub fn parse_path(text: &str) -> Result<Vec<Segment>, PathError> {
    let mut segments = Vec::new();
    let mut rest = text;
    loop {
        let (key, after) = take_key(rest)?;
        segments.push(Segment::Key(key));
        rest = after;
        while let Some(after) = rest.strip_prefix('[') {
            let (digits, after) = after.split_once(']').ok_or(PathError::BadIndex)?;
            let position = digits.parse().ok().filter(|_| !digits.starts_with('+'));
            segments.push(Segment::Index(position.ok_or(PathError::BadIndex)?));
            rest = after;
        }
        if rest.is_empty() {
            return Ok(segments);
        }
        rest = rest.strip_prefix('.').ok_or(PathError::MissingDot)?;
    }
}

/// [`parse_path`], with a problem that says what a path looks like.
pub fn parse_path_or_report(text: &str) -> Result<Vec<Segment>, Problem> {
    let reject = |reason: &dyn fmt::Display| {
        let message = format!("{} is not a property path: {reason}", shorten(format!("{text:?}")));
        Problem::new(ProblemKind::InvalidPath, message)
            .with_path(text)
            .with_help(r#"a path looks like `peer[1].port` or `mirrors."eu.example.org"`"#)
    };
    match parse_path(text) {
        Ok(segments) if segments.len() > MOST_SEGMENTS => {
            Err(reject(&format_args!("it has more than {MOST_SEGMENTS} segments")))
        }
        parsed => parsed.map_err(|error| reject(&error)),
    }
}

fn take_key(text: &str) -> Result<(String, &str), PathError> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (key, rest) = text.split_at(text.find(['.', '[', ']', '"']).unwrap_or(text.len()));
        return if key.is_empty() { Err(PathError::MissingName) } else { Ok((key.into(), rest)) };
    };
    let mut key = String::new();
    let mut chars = quoted.chars();
    loop {
        match chars.next().ok_or(PathError::OpenQuote)? {
            '"' => return Ok((key, chars.as_str())),
            '\\' => key.push(take_escape(&mut chars).ok_or(PathError::BadEscape)?),
            plain => key.push(plain),
        }
    }
}

fn take_escape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    match chars.next()? {
        same @ ('"' | '\\') => Some(same),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
            char::from_u32(code?)
        }
        _ => None,
    }
}

/// Appends a key to a printed path.
pub fn push_key(path: &mut String, key: &str) {
    if !path.is_empty() {
        path.push('.');
    }
    if is_element_name(key) {
        return path.push_str(key);
    }
    path.push_str(&display_key(key));
}

/// Appends a list position to a printed path.
pub fn push_index(path: &mut String, position: usize) {
    // Writing to a `String` cannot fail.
    let _ = write!(path, "[{position}]");
}

/// Appends segments to a printed path.
pub fn push_segments(path: &mut String, segments: &[Segment]) {
    for segment in segments {
        match segment {
            Segment::Key(key) | Segment::Variable(key) => push_key(path, key),
            Segment::Index(position) => push_index(path, *position),
        }
    }
}

/// Prints segments in the form that [`parse_path`] reads back.
pub fn print_path(segments: &[Segment]) -> String {
    let mut path = String::new();
    push_segments(&mut path, segments);
    path
}

/// What remains of the printed `path` below the printed `ancestor`, if it lies there.
pub fn strip_ancestor<'a>(path: &'a str, ancestor: &str) -> Option<&'a str> {
    let rest = path.strip_prefix(ancestor)?;
    (ancestor.is_empty() || rest.is_empty() || rest.starts_with(['.', '['])).then_some(rest)
}
