//! Text with parts blanked out, in which every offset, line and column is as it was.

use std::ops::Range;

/// What stands for a character of each length in bytes.
const FILLERS: [char; 4] = ['\0', '\u{80}', '\u{fffe}', '\u{10fffe}'];
/// What is shown for a blanked part, whatever its length.
const BLANK: &str = "***";

pub(super) fn is_filler(c: char) -> bool {
    FILLERS.contains(&c)
}

/// The bytes `window` of `text` without what lies in `hidden`, whose spans ascend.
pub(crate) fn blanked(
    text: &str,
    window: Range<usize>,
    hidden: impl IntoIterator<Item = Range<usize>>,
) -> String {
    let (mut shown, mut done) = (String::with_capacity(window.len()), window.start);
    let fill = |c: char| if c == '\n' { c } else { FILLERS[c.len_utf8() - 1] };
    for span in hidden {
        let start = span.start.clamp(done, window.end);
        let end = span.end.clamp(start, window.end);
        shown.push_str(&text[done..start]);
        shown.extend(text[start..end].chars().map(fill));
        done = end;
    }
    shown + &text[done..window.end]
}

/// `text` as it is printed.
pub(super) fn collapsed(text: &str) -> String {
    let (mut shown, mut was_filler) = (String::new(), false);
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
