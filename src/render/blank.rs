//! Text with parts blanked out, in which every offset, line and column is unchanged.
//!
//! Each hidden character is replaced by a filler character of the same length, so spans stay valid.
//! Printing collapses each run of fillers to `***`, which hides the length too.

use std::ops::Range;

/// The fillers for characters of 1, 2, 3 and 4 bytes.
const FILLERS: [char; 4] = ['\0', '\u{80}', '\u{fffe}', '\u{10fffe}'];
/// What is shown for a blanked part, whatever its length.
const BLANK: &str = "***";

pub(super) fn is_filler(c: char) -> bool {
    FILLERS.contains(&c)
}

/// The bytes `window` of `text` with the `hidden` spans blanked. The spans must be in order.
pub(crate) fn blanked(
    text: &str,
    window: Range<usize>,
    hidden: impl IntoIterator<Item = Range<usize>>,
) -> String {
    let mut shown = String::with_capacity(window.len());
    let mut copied = window.start;
    let fill = |c: char| if c == '\n' { c } else { FILLERS[c.len_utf8() - 1] };
    for span in hidden {
        let start = span.start.clamp(copied, window.end);
        let end = span.end.clamp(start, window.end);
        shown.push_str(&text[copied..start]);
        shown.extend(text[start..end].chars().map(fill));
        copied = end;
    }
    shown + &text[copied..window.end]
}

/// `text` with each run of fillers replaced by `***`.
pub(super) fn collapsed(text: &str) -> String {
    let mut shown = String::new();
    let mut was_filler = false;
    for c in text.chars() {
        match (is_filler(c), was_filler) {
            (false, _) => shown.push(c),
            (true, false) => shown.push_str(BLANK),
            (true, true) => {}
        }
        was_filler = is_filler(c);
    }
    shown
}
