//! The grammar of `${path}`, `${env:NAME:-fallback}` and `$${`.

use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Problem, ProblemKind};

/// A piece of interpolated text.
pub(super) enum Part<'a> {
    Literal(&'a str),
    Path(Vec<Segment>),
    Variable { name: &'a str, fallback: Option<&'a str> },
}

/// Splits `text` into its parts. A problem never quotes the text, which may be a secret.
pub(super) fn parse(text: &str) -> Result<Vec<Part<'_>>, Problem> {
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("${") {
        if let Some(before) = before.strip_suffix('$') {
            parts.extend([Part::Literal(before), Part::Literal("${")]);
            rest = after;
            continue;
        }
        if !before.is_empty() {
            parts.push(Part::Literal(before));
        }
        let (part, after) = match after.strip_prefix("env:") {
            Some(after) => variable(after)?,
            None => path(after)?,
        };
        parts.push(part);
        rest = after;
    }
    if !rest.is_empty() {
        parts.push(Part::Literal(rest));
    }
    Ok(parts)
}

fn variable(text: &str) -> Result<(Part<'_>, &str), Problem> {
    let (inside, rest) = text.split_once('}').ok_or_else(unclosed)?;
    if inside.contains("${") {
        return Err(malformed(ProblemKind::Syntax, "one `${..}` cannot hold another".into()));
    }
    let (name, fallback) =
        inside.split_once(":-").map_or((inside, None), |(name, fallback)| (name, Some(fallback)));
    if name.is_empty() || name.contains([':', '=']) {
        let message = "a variable is written `${env:NAME}` or `${env:NAME:-fallback}`";
        return Err(malformed(ProblemKind::Syntax, message.into()));
    }
    Ok((Part::Variable { name, fallback }, rest))
}

fn path(text: &str) -> Result<(Part<'_>, &str), Problem> {
    let end = find_unquoted(text.as_bytes(), b'}').ok_or_else(unclosed)?;
    let segments = parse_path(text[..end].trim()).map_err(|error| {
        malformed(
            ProblemKind::InvalidPath,
            format!("`${{..}}` does not hold a property path: {error}"),
        )
    })?;
    Ok((Part::Path(segments), &text[end + 1..]))
}

fn unclosed() -> Problem {
    malformed(ProblemKind::Syntax, "a `${` has no closing `}`".into())
}

fn malformed(kind: ProblemKind, message: String) -> Problem {
    Problem::new(kind, message).with_help("write `$${` for a literal `${`")
}

/// Where `wanted` first stands outside the quoted keys of a property path.
pub(super) fn find_unquoted(text: &[u8], wanted: u8) -> Option<usize> {
    let mut is_quoted = false;
    let mut bytes = text.iter().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\\' if is_quoted => _ = bytes.next(),
            _ if *byte == wanted && !is_quoted => return Some(at),
            _ => {}
        }
    }
    None
}
