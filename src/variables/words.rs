//! How one name or key is spelled inside the name of an environment variable.

/// A name as it appears in an environment variable: `MAX_AGE` for `max-age`, `max_age` or `maxAge`.
pub fn variable_word(name: &str) -> String {
    let mut word = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        if starts_camel_case_word(previous, c) {
            word.push('_');
        }
        if c.is_alphanumeric() {
            word.extend(c.to_uppercase())
        } else {
            word.push('_')
        }
        previous = c;
    }
    word
}

fn starts_camel_case_word(previous: char, c: char) -> bool {
    c.is_uppercase() && (previous.is_lowercase() || previous.is_numeric())
}

/// How variables usually start for a host's `prefix`: `MY_TOOL_` for `my-tool`.
pub fn variable_prefix(prefix: &str) -> String {
    match prefix.trim_end_matches('_') {
        "" => String::new(),
        name if !name.contains(char::is_lowercase) && !name.contains(['-', '.', ' ']) => {
            format!("{name}_")
        }
        name => format!("{}_", variable_word(name)),
    }
}

/// What follows `name` and its `_` or `__` at the start of `variable`; empty if they are the same.
pub fn after_variable_word<'v>(variable: &'v str, name: &str) -> Option<&'v str> {
    match_word(variable, name).map(|(rest, _)| rest.text)
}

/// The part of a variable's name that is still to be matched.
#[derive(Clone, Copy)]
pub(super) struct Unmatched<'v> {
    pub text: &'v str,
    /// Whether `__` or the end of the name, and not a single `_`, ended the word before it.
    pub is_delimited: bool,
}

impl<'v> Unmatched<'v> {
    /// Skips the `_` or `__` at the start of `text`, which follows a word.
    pub fn after_separator(text: &'v str) -> Option<Self> {
        if text.is_empty() {
            return Some(Self { text, is_delimited: true });
        }
        match text.strip_prefix("__") {
            Some(text) if !text.is_empty() => Some(Self { text, is_delimited: true }),
            _ => {
                let text = text.strip_prefix('_').filter(|text| !text.is_empty())?;
                Some(Self { text, is_delimited: false })
            }
        }
    }
}

/// How closely a variable spells a name, from worst to best. The examples are for `maxAge`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    /// `MAXAGE`.
    Loose,
    /// `MAX_AGE` or `max_age`.
    Usual,
    /// `maxAge`.
    Literal,
}

/// Matches `name` at the start of `variable`, in any letter case.
pub(super) fn match_word<'v>(variable: &'v str, name: &str) -> Option<(Unmatched<'v>, Closeness)> {
    let mut rest = variable;
    let mut closeness = Closeness::Usual;
    let mut previous = ' ';
    for c in name.chars() {
        if starts_camel_case_word(previous, c) {
            match rest.strip_prefix('_') {
                Some(after) => rest = after,
                None => closeness = Closeness::Loose,
            }
        }
        rest = rest.strip_prefix(c).or_else(|| after_other_spelling(rest, c))?;
        previous = c;
    }
    if &variable[..variable.len() - rest.len()] == name {
        closeness = Closeness::Literal;
    }
    let rest = Unmatched::after_separator(rest).filter(|_| !name.is_empty())?;
    Some((rest, closeness))
}

/// Skips `c` in the other letter case, or the `_` that replaces punctuation.
fn after_other_spelling(text: &str, c: char) -> Option<&str> {
    if !c.is_alphanumeric() {
        return text.strip_prefix('_');
    }
    let in_upper_case = c.to_uppercase().try_fold(text, |rest, upper| rest.strip_prefix(upper));
    in_upper_case
        .or_else(|| c.to_lowercase().try_fold(text, |rest, lower| rest.strip_prefix(lower)))
}

/// Whether two keys differ only in letter case and punctuation.
pub(super) fn has_same_letters(one: &str, other: &str) -> bool {
    fn letters(key: &str) -> impl Iterator<Item = char> {
        key.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    letters(one).eq(letters(other))
}

/// Advice for a reference `${name}` that leads nowhere, if `name` looks like an environment variable.
pub fn environment_help(name: &str) -> Option<String> {
    let is_variable = name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    is_variable.then(|| format!("to read an environment variable, write `${{env:{name}}}`"))
}
