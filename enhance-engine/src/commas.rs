//! Lists in environment variables and arguments, which are strings with commas.

use std::net::Ipv6Addr;

/// The elements that `text` lists. `a, b\,c`, `[a, b\,c]` and `["a", "b,c"]` are all `a` and `b,c`.
///
/// # Errors
///
/// A clause that says what is wrong with a quoted element.
pub fn split_at_commas(text: &str) -> Result<Vec<String>, &'static str> {
    let text = text.trim();
    // An IPv6 address is written in brackets too.
    if let Some(inside) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'))
        && inside.parse::<Ipv6Addr>().is_err()
        && let Some(elements) = bracketed_elements(inside)?
    {
        return Ok(elements);
    }
    let mut elements = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let is_separator = |end: &usize| !rest[..*end].ends_with('\\');
        let end = rest.match_indices(',').map(|(end, _)| end).find(is_separator);
        let (element, after) = rest.split_at(end.unwrap_or(rest.len()));
        elements.push(unescaped(element));
        rest = after.strip_prefix(',').unwrap_or(after);
    }
    Ok(elements)
}

fn unescaped(element: &str) -> String {
    element.trim().replace("\\,", ",")
}

/// The elements between the outer brackets. `None` if those are no pair, as in `[a-z],[0-9]`.
fn bracketed_elements(inside: &str) -> Result<Option<Vec<String>>, &'static str> {
    let mut elements = Vec::new();
    let mut rest = inside.trim();
    while !rest.is_empty() {
        let after = if rest.starts_with(['"', '\'']) {
            let (element, after) = take_quoted(rest)?;
            elements.push(element);
            after.trim_start()
        } else {
            let Some(end) = end_of_bare_element(rest) else { return Ok(None) };
            elements.push(unescaped(&rest[..end]));
            &rest[end..]
        };
        rest = match after.strip_prefix(',') {
            Some(next) => next.trim_start(),
            None if after.is_empty() => after,
            None => return Err("a comma is missing after a quoted element"),
        };
    }
    Ok(Some(elements))
}

/// The first comma outside brackets, or the end. `None` if the brackets do not pair up.
fn end_of_bare_element(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut rest = text;
    let mut previous = ' ';
    while let Some(c) = rest.chars().next() {
        let mut after = &rest[c.len_utf8()..];
        match c {
            ',' if depth == 0 && previous != '\\' => break,
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.checked_sub(1)?,
            // A quoted element of an inner list may contain brackets.
            '"' | '\'' if depth > 0 && matches!(previous, '[' | ',') => {
                after = take_quoted(rest).ok()?.1;
            }
            _ => {}
        }
        if !c.is_whitespace() {
            previous = c;
        }
        rest = after;
    }
    (depth == 0).then_some(text.len() - rest.len())
}

/// Reads the quoted string at the start of `text`. Only double quotes have escapes, which are JSON's.
fn take_quoted(text: &str) -> Result<(String, &str), &'static str> {
    let mut chars = text.chars();
    let quote = chars.next();
    let mut element = String::new();
    loop {
        match chars.next().ok_or("a quote is not closed")? {
            c if Some(c) == quote => return Ok((element, chars.as_str())),
            '\\' if quote == Some('"') => element.push(take_escape(&mut chars).ok_or(
                "a backslash in double quotes starts no escape; double it, or use single quotes",
            )?),
            c => element.push(c),
        }
    }
}

fn take_escape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    Some(match chars.next()? {
        same @ ('"' | '\\' | '/') => same,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let first = take_code_unit(chars)?;
            if let Some(whole) = char::from_u32(first.into()) {
                return Some(whole);
            }
            *chars = chars.as_str().strip_prefix("\\u")?.chars();
            char::decode_utf16([first, take_code_unit(chars)?]).next()?.ok()?
        }
        _ => return None,
    })
}

fn take_code_unit(chars: &mut std::str::Chars<'_>) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit * 16 + chars.next()?.to_digit(16)? as u16))
}
