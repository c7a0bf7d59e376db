//! The grammar of `${path}`, `${env:NAME:-fallback}` and `$${`.

use std::collections::BTreeSet;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;
use enhance_runtime::wording::shorten;
use indexmap::IndexMap;

/// A piece of interpolated text.
pub(super) enum TemplatePart<'a> {
    Literal(&'a str),
    Path(Vec<Segment>),
    Variable { name: &'a str, fallback: Option<&'a str> },
}

/// Splits `text` into its parts. A problem quotes the text, which may be a secret, only if it has
/// [`names`](Problem::names).
pub(super) fn parse(text: &str) -> Result<Vec<TemplatePart<'_>>, Problem> {
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("${") {
        if let Some(before) = before.strip_suffix('$') {
            parts.extend([TemplatePart::Literal(before), TemplatePart::Literal("${")]);
            rest = after;
            continue;
        }
        if !before.is_empty() {
            parts.push(TemplatePart::Literal(before));
        }
        let (part, after) = match after.strip_prefix("env:") {
            Some(after) => variable(after)?,
            None => path(after)?,
        };
        parts.push(part);
        rest = after;
    }
    if !rest.is_empty() {
        parts.push(TemplatePart::Literal(rest));
    }
    Ok(parts)
}

/// `text` with `${width}` written as `${run.width}`, if `run` is the `owner_of` the key `width`.
pub(super) fn with_owners<'o>(text: &str, owner_of: &dyn Fn(&str) -> Option<&'o str>) -> String {
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("${") {
        result.extend([before, "${"]);
        rest = after;
        if !before.ends_with('$')
            && let Ok((TemplatePart::Path(segments), _)) = path(after)
            && let Some(Segment::Key(first)) = segments.first()
            && let Some(owner) = owner_of(first).filter(|_| !after.starts_with("env:"))
        {
            result.extend([&*print_path(&[Segment::Key(owner.to_owned())]), "."]);
            rest = after.trim_start();
        }
    }
    result + rest
}

fn variable(text: &str) -> Result<(TemplatePart<'_>, &str), Problem> {
    // A fallback with an unmatched `{` ends at the first `}`.
    let end = matching_brace(text).or_else(|| text.find('}')).ok_or_else(unclosed)?;
    let inside = &text[..end];
    if inside.contains("${") {
        return Err(malformed(ProblemKind::Syntax, "one `${..}` cannot hold another".into()));
    }
    let (name, fallback) = match inside.split_once(":-") {
        Some((name, fallback)) => (name, Some(fallback)),
        None => (inside, None),
    };
    if name.is_empty() || name.contains([':', '=']) {
        let message = "a variable is written `${env:NAME}` or `${env:NAME:-fallback}`";
        return Err(malformed(ProblemKind::Syntax, message.into()));
    }
    Ok((TemplatePart::Variable { name, fallback }, &text[end + 1..]))
}

/// The position of the `}` that closes a reference, past any pairs of braces in its fallback.
fn matching_brace(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, brace) in text.match_indices(['{', '}']) {
        match brace {
            // That is the next reference, so the braces of this one do not match.
            "{" if text[..at].ends_with('$') => return None,
            "{" => depth += 1,
            _ if depth == 0 => return Some(at),
            _ => depth -= 1,
        }
    }
    None
}

fn path(text: &str) -> Result<(TemplatePart<'_>, &str), Problem> {
    let end = find_unquoted(text.as_bytes(), b'}').ok_or_else(unclosed)?;
    if let Some((name, _)) = text[..end].split_once(":-")
        && !name.contains('"')
    {
        let inside = shorten(text[..matching_brace(text).unwrap_or(end)].to_owned());
        let message = "only an environment variable can have a fallback";
        return Err(Problem::new(ProblemKind::InvalidPath, message)
            .with_name(name)
            .with_help(format!("to read an environment variable, write `${{env:{inside}}}`")));
    }
    let segments = parse_path(text[..end].trim()).map_err(|error| {
        malformed(
            ProblemKind::InvalidPath,
            format!("`${{..}}` does not hold a property path: {error}"),
        )
    })?;
    Ok((TemplatePart::Path(segments), &text[end + 1..]))
}

fn unclosed() -> Problem {
    malformed(ProblemKind::Syntax, "a `${` has no closing `}`".into())
}

fn malformed(kind: ProblemKind, message: String) -> Problem {
    Problem::new(kind, message).with_help("write `$${` for a literal `${`")
}

/// The first position of `wanted` outside the quoted keys of a property path.
pub(super) fn find_unquoted(text: &[u8], wanted: u8) -> Option<usize> {
    let mut is_quoted = false;
    let mut bytes = text.iter().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\\' if is_quoted => {
                bytes.next();
            }
            _ if *byte == wanted && !is_quoted => return Some(at),
            _ => {}
        }
    }
    None
}

/// The `${..}` references in an item. Malformed ones are left for expansion to report.
#[derive(Default)]
pub(super) struct References {
    /// Each with the place of its first use.
    pub paths: IndexMap<Vec<Segment>, Origin>,
    pub variables: BTreeSet<String>,
}

impl References {
    pub fn of(item: &Item) -> Self {
        let mut references = Self::default();
        references.search(&item.data, &item.origin);
        references
    }

    fn search(&mut self, data: &Data, origin: &Origin) {
        match data {
            Data::Value(value) => self.search_value(value, origin),
            Data::List(items) => {
                for item in items {
                    self.search(&item.data, &item.origin);
                }
            }
            Data::Table(entries) => {
                for entry in entries {
                    self.search(&entry.item.data, &entry.item.origin);
                }
            }
            Data::At(_, item) => self.search(&item.data, &item.origin),
            Data::Add(data) | Data::Remove(data) => self.search(data, origin),
            _ => {}
        }
    }

    fn search_value(&mut self, value: &Value, origin: &Origin) {
        match value {
            Value::List(elements) => {
                for element in elements {
                    self.search_value(element, origin);
                }
            }
            Value::Map(map) => {
                for part in map.values() {
                    self.search_value(part, origin);
                }
            }
            Value::String(text) if text.contains("${") => {
                for part in parse(text).unwrap_or_default() {
                    match part {
                        TemplatePart::Literal(_) => {}
                        TemplatePart::Path(path) => {
                            self.paths.entry(path).or_insert_with(|| origin.clone());
                        }
                        TemplatePart::Variable { name, .. } => {
                            self.variables.insert(name.to_owned());
                        }
                    }
                }
            }
            _ => {}
        }
    }
}
