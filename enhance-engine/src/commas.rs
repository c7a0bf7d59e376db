//! Lists in environment variables and arguments, which are strings with commas.

/// The elements that `text` lists: `a, b\,c` is `a` and `b,c`. `None` for a list as files write it.
pub(crate) fn split_at_commas(text: &str) -> Option<Vec<String>> {
    if is_bracketed(text) {
        return None;
    }
    if text.is_empty() {
        return Some(Vec::new());
    }
    let mut elements: Vec<String> = Vec::new();
    let mut comma_was_escaped = false;
    for piece in text.split(',') {
        match elements.last_mut() {
            Some(element) if comma_was_escaped => {
                element.pop();
                element.push(',');
                element.push_str(piece);
            }
            _ => elements.push(piece.to_owned()),
        }
        comma_was_escaped = piece.ends_with('\\');
    }
    Some(elements.iter().map(|element| element.trim().to_owned()).collect())
}

/// Whether `text` is a list as files write it, whose brackets would end up in its elements.
fn is_bracketed(text: &str) -> bool {
    let Some(inside) = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return false;
    };
    let inside = inside.trim();
    inside.len() > 1
        && ['"', '\''].into_iter().any(|quote| inside.starts_with(quote) && inside.ends_with(quote))
}
