//! How much of a source a problem may show.

use std::ops::Range;

use enhance_runtime::origin::Place;
use enhance_runtime::problem::wording::printable;
use enhance_runtime::problem::{Problem, ProblemKind};

/// The most bytes shown on each side of the marked part.
const CONTEXT: usize = 60;
/// The most bytes marked.
const LONGEST_MARK: usize = 100;
const ELLIPSIS: &str = "...";

/// Part of one line, safe to print.
pub(super) struct Excerpt {
    pub text: String,
    pub line: usize,
    pub marked: Range<usize>,
}

impl Excerpt {
    pub fn of(problem: &Problem) -> Option<Self> {
        let Place::Text { text: source, start, key_end, end } = problem.origin()?.place() else {
            return None;
        };
        let text = source.text();
        let (line, _) = source.position(*start as usize);
        let whole = source.line_span(line)?;
        let start = text.floor_char_boundary(*start as usize).clamp(whole.start, whole.end);
        let in_line =
            |offset: u32| text.ceil_char_boundary(offset as usize).clamp(start, whole.end);
        let clipped = |end: usize| start..end.min(text.floor_char_boundary(start + LONGEST_MARK));
        let (key, entry) = (clipped(in_line(*key_end)), clipped(in_line(*end)));

        let (marked, shown) = if source.is_free_of_secrets() {
            let from = text.ceil_char_boundary(start.saturating_sub(CONTEXT)).max(whole.start);
            let to = text.floor_char_boundary(entry.end + CONTEXT).min(whole.end);
            (entry, from..to)
        } else {
            let is_whole = entry.end >= *end as usize;
            let marked =
                if is_whole && may_show_value(problem, &text[key.end.min(entry.end)..entry.end]) {
                    entry
                } else {
                    key
                };
            if marked.is_empty() {
                return None;
            }
            (marked.clone(), marked)
        };

        let is_blank = |part: &str| part.len() <= CONTEXT && part.trim().is_empty();
        let elision = |hidden: &str| if is_blank(hidden) { "" } else { ELLIPSIS };
        let mut excerpt = elision(&text[whole.start..shown.start]).to_owned();
        excerpt.push_str(&safe(&text[shown.start..marked.start]));
        let mark_start = excerpt.len();
        excerpt.push_str(&safe(&text[marked.clone()]));
        let mark_end = excerpt.len();
        excerpt.push_str(&safe(&text[marked.end..shown.end]));
        excerpt.push_str(elision(&text[shown.end..whole.end]));
        (!excerpt.is_empty()).then_some(Self {
            text: excerpt,
            line: line as usize,
            marked: mark_start..mark_end,
        })
    }
}

/// Whether `value`, the entry after its key, is known not to be or to hold a secret. Under a
/// misspelt key it may be one, and between brackets there may be one.
fn may_show_value(problem: &Problem, value: &str) -> bool {
    let is_unclaimed = matches!(
        problem.kind(),
        ProblemKind::Syntax
            | ProblemKind::UnknownName
            | ProblemKind::Ambiguous
            | ProblemKind::Unbound
            | ProblemKind::Cycle
            | ProblemKind::Locked
            | ProblemKind::WrongType
    );
    // YAML also writes a table in a list with no brackets, as `- key: value`.
    let value = value.trim_start_matches([' ', '=', ':']);
    let has_parts =
        value.contains(['{', '[', '(']) || value.contains(": ") || value.contains(":\t");
    !(problem.conceals_value() || is_unclaimed || has_parts)
}

fn safe(text: &str) -> String {
    printable(&text.replace('\t', "    ")).into_owned()
}
