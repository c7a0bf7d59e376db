//! Names: matching them in any spelling, and quoting those that need it.

use std::borrow::Cow;

fn is_separator(c: char) -> bool {
    matches!(c, '-' | '_' | ' ')
}

/// Whether `given` is `name` in any letter case, with at most one `-`, `_` or space at each of
/// the name's word breaks and none elsewhere.
///
/// `max-age`, `MAX_AGE` and `maxage` all match `max_age`, but `ma_xage` does not.
pub fn matches_loosely(given: &str, name: &str) -> bool {
    let mut given = given.trim().chars().peekable();
    let mut previous: Option<char> = None;
    for expected in name.chars() {
        let starts_word = expected.is_uppercase() && previous.is_some_and(|c| !c.is_uppercase());
        let follows_separator = previous.is_some_and(is_separator);
        previous = Some(expected);
        if is_separator(expected) || (starts_word && !follows_separator) {
            given.next_if(|c| is_separator(*c));
        }
        let same = |c: char| c.to_lowercase().eq(expected.to_lowercase());
        if !is_separator(expected) && !given.next().is_some_and(same) {
            return false;
        }
    }
    given.next().is_none()
}

/// How closely a name has to match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// Letter for letter.
    Exact,
    /// See [`matches_loosely`].
    Loose,
}

impl Spelling {
    /// Whether `given` is `name` or one of its `aliases`.
    pub fn matches(self, given: &str, name: &str, aliases: &[&str]) -> bool {
        let is_spelling_of = |name: &str| match self {
            Self::Exact => given == name,
            Self::Loose => matches_loosely(given, name),
        };
        is_spelling_of(name) || aliases.iter().any(|alias| is_spelling_of(alias))
    }
}

/// Whether `given`, which is known to mean `name`, spells one of its `old_names` rather than `name`.
#[inline]
pub fn is_old_name(given: &str, name: &str, old_names: &[&str]) -> bool {
    old_names
        .iter()
        .any(|old| given == *old || (matches_loosely(given, old) && !matches_loosely(given, name)))
}

/// Whether `name` can name a model element: `[A-Za-z_][A-Za-z0-9_-]*`.
#[inline]
pub fn is_element_name(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..])
        && name.bytes().all(|byte| IS_NAME_BYTE[usize::from(byte)])
}

/// A table, because binding tests every path of every rule.
const IS_NAME_BYTE: &[bool; 256] = &{
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
        byte += 1;
    }
    table
};

/// What all the loose spellings of a name have in common: `maxage` for `max_age` and `Max-Age`.
pub fn fold(name: &str) -> String {
    name.trim().chars().filter(|c| !is_separator(*c)).flat_map(char::to_lowercase).collect()
}

/// A key as a path shows it: in quotes, unless it is a plain word.
pub fn display_key(key: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    if !key.is_empty() && key.chars().all(is_plain) {
        return Cow::Borrowed(key);
    }
    let mut quoted = String::from('"');
    for c in key.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if c.is_control() => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted.push('"');
    Cow::Owned(quoted)
}

/// How many candidates answer to a name.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Matches<T> {
    None,
    One(T),
    Several,
}

impl<T> Matches<T> {
    /// Counts `candidates`, and reads no more than two of them.
    pub fn among(candidates: impl IntoIterator<Item = T>) -> Self {
        let mut candidates = candidates.into_iter();
        match candidates.next() {
            None => Self::None,
            Some(_) if candidates.next().is_some() => Self::Several,
            Some(only) => Self::One(only),
        }
    }
}
