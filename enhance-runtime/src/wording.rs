//! Phrases that many messages share.

use std::borrow::Cow;
use std::fmt::Display;

use crate::names::fold;
use crate::value::Value;

const MOST_SUGGESTIONS: usize = 3;
const MOST_LISTED: usize = 12;
const LONGEST_VALUE: usize = 120;
/// Caps the work for one typo, so that many typos among many names stay linear.
const MOST_COMPARED: usize = 2_000;

/// The candidates that `name` is most likely a typo of, nearest first.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = fold(name);
    let allowed = (wanted.chars().count() / 3).clamp(1, 4);
    let distance = |candidate: &str| {
        let candidate = fold(candidate);
        let shorter = candidate.len().min(wanted.len());
        let gap = candidate.len().abs_diff(wanted.len());
        let edits = (gap <= 4 * allowed && shorter <= LONGEST_VALUE)
            .then(|| strsim::osa_distance(&wanted, &candidate));
        let overlaps = shorter >= 4 && (candidate.contains(&wanted) || wanted.contains(&candidate));
        edits.filter(|edits| *edits <= allowed).or(overlaps.then_some(allowed + 1))
    };
    let near: Vec<_> = candidates
        .into_iter()
        .take(MOST_COMPARED)
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .collect();
    let best = near.iter().map(|(distance, _)| *distance).min().unwrap_or(0);
    let at = |wanted| near.iter().filter(move |(distance, _)| *distance == wanted);
    let mut nearest: Vec<_> = at(best).chain(at(best + 1)).map(|(_, name)| *name).collect();
    nearest.dedup();
    nearest.truncate(MOST_SUGGESTIONS);
    nearest
}

/// "did you mean `a` or `b`?", unless there are no `names`.
pub fn did_you_mean(names: &[impl Display]) -> Option<String> {
    (!names.is_empty()).then(|| format!("did you mean {}?", listing(names, "or")))
}

/// The help for a `name` that is none of `known`, and the names that it suggests. If none is near,
/// it lists the `plural`.
pub fn unknown_name_help<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    plural: &str,
) -> (String, Vec<&'a str>) {
    let known: Vec<_> = known.into_iter().take(MOST_COMPARED).collect();
    let near = nearest(name, known.iter().copied());
    let help = match did_you_mean(&near) {
        Some(help) => help,
        None if known.is_empty() => format!("there are no {plural}"),
        None => format!("the {plural} are {}", listing(&known, "and")),
    };
    (help, near)
}

/// "`a`, `b` and `c`", cut short where there are many.
pub fn listing(names: &[impl Display], conjunction: &str) -> String {
    let mut parts: Vec<_> = names
        .iter()
        .take(MOST_LISTED)
        .map(|name| format!("`{}`", shorten(name.to_string())))
        .collect();
    if names.len() > MOST_LISTED {
        parts.push("more".to_owned());
    }
    match parts.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// A value as a message shows it: quoted, and cut short where it is long.
pub fn brief(value: &Value) -> String {
    shorten(value.quoted().to_string())
}

/// Cuts long text short.
pub fn shorten(text: String) -> String {
    shortened(&text).into_owned()
}

/// [`shorten`] without copying all of a long text.
pub fn shortened(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// Escapes what could drive a terminal or reorder a line: control characters other than line
/// feeds, Unicode's own line breaks, and its overrides of direction.
pub fn printable(text: &str) -> Cow<'_, str> {
    let hidden = |c: char| {
        (c.is_control() && c != '\n') || matches!(c, '\u{2028}' | '\u{2029}') || is_bidi_control(c)
    };
    if !text.contains(hidden) {
        return Cow::Borrowed(text);
    }
    text.chars()
        .map(|c| if hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// Whether `c` is invisible and can change the order in which a line is displayed.
pub fn is_bidi_control(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A type's name without its module paths: `Vec<Archive>` for `alloc::vec::Vec<dist::Archive>`.
pub fn short_type_name(full: &str) -> String {
    let in_path = |c: char| c.is_alphanumeric() || "_:{}".contains(c);
    full.split_inclusive(|c| !in_path(c))
        .map(|part| part.rsplit("::").next().unwrap_or(part))
        .collect()
}
