//! Checks the names of a model's elements, and paths such as `tasks.pack.files[2]`, at compile
//! time. The library checks them again at run time, and the two must agree.

use syn::LitStr;

use super::errors::Errors;

/// The characters that end a key in a path, unless the key is in quotes.
pub const PATH_PUNCTUATION: [char; 4] = ['.', '[', ']', '"'];

/// Returns the error message if `name` cannot be the name of an element.
pub fn check_element_name(name: &str) -> Result<(), String> {
    let has_valid_start =
        name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    if has_valid_start && name.is_ascii() && name.chars().all(is_name_character) {
        return Ok(());
    }
    Err(format!(
        "{name:?} cannot name an element: a name has ASCII letters, digits, `_` and `-`, and \
         starts with a letter or `_`"
    ))
}

/// Whether `path` is an element's name followed by any keys and indexes. If not, reports it.
pub fn check_path(path: &LitStr, errors: &mut Errors) -> bool {
    let text = path.value();
    let Err(reason) = check_path_syntax(&text) else { return true };
    errors.at(path, format!("{text:?} is not a path in the model: {reason}"));
    false
}

/// `key` as it is written in a path: in quotes, unless it is a plain name.
pub fn quote_key_if_needed(key: &str) -> String {
    if !key.is_empty() && key.chars().all(is_name_character) {
        return key.to_owned();
    }
    format!("\"{}\"", key.replace('\\', "\\\\").replace('"', "\\\""))
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '-'
}

fn check_path_syntax(path: &str) -> Result<(), String> {
    if path.is_empty() {
        return Err("it is empty; name an element, as in \"tasks.pack\"".into());
    }
    let (element, mut rest) = split_key(path)?;
    check_element_name(element)?;
    while !rest.is_empty() {
        if let Some(after_bracket) = rest.strip_prefix('[') {
            rest = skip_index(after_bracket).ok_or("brackets must hold a position, as in `[2]`")?;
        } else if let Some(after_dot) = rest.strip_prefix('.') {
            let (key, after_key) = split_key(after_dot)?;
            let is_quoted = after_dot.starts_with('"');
            if !is_quoted && !key.chars().all(is_name_character) {
                return Err(format!("{key:?} is not a name; a map's key goes in quotes"));
            }
            rest = after_key;
        } else {
            return Err("a dot is missing, or a key needs quotes".into());
        }
    }
    Ok(())
}

/// What follows the `2]` at the start of `text`.
fn skip_index(text: &str) -> Option<&str> {
    let (digits, rest) = text.split_once(']')?;
    // `parse` would accept `+2`.
    let is_index = !digits.starts_with('+') && digits.parse::<usize>().is_ok();
    is_index.then_some(rest)
}

/// Splits `text` after its first key. The key loses its quotes, but its escapes are not decoded.
fn split_key(text: &str) -> Result<(&str, &str), &'static str> {
    let Some(after_quote) = text.strip_prefix('"') else {
        let end = text.find(PATH_PUNCTUATION).unwrap_or(text.len());
        return if end == 0 { Err("a name is missing") } else { Ok(text.split_at(end)) };
    };
    let mut characters = after_quote.char_indices();
    while let Some((index, character)) = characters.next() {
        if character == '"' {
            return Ok((&after_quote[..index], &after_quote[index + 1..]));
        }
        if character == '\\' {
            let escape = characters.next();
            if !matches!(escape, Some((_, '"' | '\\' | 'n' | 'r' | 't' | 'u'))) {
                return Err("a quoted key has an unknown escape");
            }
        }
    }
    Err("a quote is not closed")
}

#[cfg(test)]
mod tests {
    use super::check_element_name;

    #[test]
    fn names_are_ascii_words() {
        for name in ["foo", "fooBar", "Foo", "a", "_foo", "_", "foo_bar", "foo-bar", "foo-", "foo1"]
        {
            assert_eq!(check_element_name(name), Ok(()));
        }
        for name in [
            "-foo", "1foo", "123", "", "foo bar", " foo", "foo.bar", "foo$", "foo:bar", "foo/bar",
            "*", "café", "中", "<root>",
        ] {
            assert!(check_element_name(name).is_err(), "{name}");
        }
    }
}
