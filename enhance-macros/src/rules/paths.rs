//! The names of elements and the paths to them, as `#[rules]` and `model!` check them.

use syn::LitStr;

use crate::common::Errors;

/// Why `name` cannot name an element, unless it can.
pub fn refuse_name(name: &str) -> Option<String> {
    let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    (!is_valid).then(|| {
        format!(
            "{name:?} cannot name an element: a name has ASCII letters, digits, `_` and `-`, and \
             starts with a letter or `_`"
        )
    })
}

/// Reports `path` unless it is an element's name, followed by any properties and positions.
pub fn check_path(path: &LitStr, errors: &mut Errors) -> bool {
    let text = path.value();
    let Err(reason) = read_path(&text) else { return true };
    errors.at(path, format!("{text:?} is not a path in the model: {reason}"));
    false
}

/// `key` as it stands in a printed path.
pub fn printed_key(key: &str) -> String {
    if !key.is_empty() && key.chars().all(is_plain) {
        return key.to_owned();
    }
    format!("\"{}\"", key.replace('\\', "\\\\").replace('"', "\\\""))
}

fn is_plain(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

fn read_path(text: &str) -> Result<(), String> {
    if text.is_empty() {
        return Err("it is empty; name an element, as in \"tasks.pack\"".into());
    }
    let (element, mut rest) = read_key(text)?;
    if let Some(refusal) = refuse_name(element) {
        return Err(refusal);
    }
    while !rest.is_empty() {
        if let Some(after) = rest.strip_prefix('[') {
            let is_position =
                |digits: &str| !digits.starts_with('+') && digits.parse::<usize>().is_ok();
            let closed = after.split_once(']').filter(|(digits, _)| is_position(digits));
            rest = closed.ok_or("brackets must hold a position, as in `[2]`")?.1;
            continue;
        }
        let after = rest.strip_prefix('.').ok_or("a dot is missing, or a key needs quotes")?;
        let key;
        (key, rest) = read_key(after)?;
        if !after.starts_with('"') && !key.chars().all(is_plain) {
            return Err(format!("{key:?} is not a name; a map's key goes in quotes"));
        }
    }
    Ok(())
}

/// A key, with its escapes as they are written, and what follows it.
fn read_key(text: &str) -> Result<(&str, &str), &'static str> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (key, rest) = text.split_at(text.find(['.', '[', ']', '"']).unwrap_or(text.len()));
        return if key.is_empty() { Err("a name is missing") } else { Ok((key, rest)) };
    };
    let mut chars = quoted.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => return Ok((&quoted[..at], &quoted[at + 1..])),
            '\\' if !chars.next().is_some_and(|(_, c)| "\"\\nrtu".contains(c)) => {
                return Err("a quoted key has an unknown escape");
            }
            _ => {}
        }
    }
    Err("a quote is not closed")
}
