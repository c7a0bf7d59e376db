//! The names of a setting's command-line flag, for the parser and for generated docs.

use crate::variables::variable_word;

/// The long name without its dashes: `declared`, or else the key, as in `log-max-size`.
pub(crate) fn long_flag(key: &str, declared: Option<&str>) -> String {
    if let Some(name) = declared {
        return name.to_owned();
    }
    let word = variable_word(key).to_lowercase();
    word.split('_').filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-")
}

/// The flag that turns a boolean off, dashes included.
pub(crate) fn negated_flag(long: &str) -> String {
    format!("--no-{long}")
}
