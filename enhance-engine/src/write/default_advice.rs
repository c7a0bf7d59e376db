//! What the author of a rejected default probably meant.

use enhance_runtime::problem::Problem;

/// Adds a note to `problem` if the string `text`, a rejected default, looks like Rust code. It would
/// be code in serde's `default = "function"`.
pub(super) fn with_advice(problem: Problem, text: &str) -> Problem {
    // A misspelt variant is a plain name too, and its problem already suggests the right one.
    if !problem.suggestions().is_empty() && !text.contains("::") {
        return problem;
    }
    match intended_expression(text) {
        Some(expression) => problem.with_note(format!(
            "a default in quotes is a value, not Rust code as in serde; if you meant code, write \
             `default = {expression}`"
        )),
        None => problem,
    }
}

/// `usual_port()` for `usual_port`, and `u16::MAX` for `u16::MAX`.
fn intended_expression(text: &str) -> Option<String> {
    let path = text.strip_suffix("()").unwrap_or(text);
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    if !path.split("::").all(is_name) {
        return None;
    }
    let is_function = path.rsplit("::").next()?.starts_with(char::is_lowercase);
    Some(if is_function { format!("{path}()") } else { text.to_owned() })
}
