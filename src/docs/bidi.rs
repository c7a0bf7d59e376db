//! Keeping a user's text from reordering the lines of a generated file.

use enhance_runtime::wording::is_bidi_control;

/// Writes each bidirectional control character as `\u202E` or the like. A reader can see that, and
/// it still means the same character inside a quoted string of any format.
pub(super) fn escape_bidi_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_bidi_control(c) {
            escaped.push_str(&format!("\\u{:04X}", u32::from(c)));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
