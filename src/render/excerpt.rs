//! The line of source text that is shown with a problem.
//!
//! If the source may hold a secret, every word of the line is blanked unless the problem shows it
//! to be safe. That is decided from the problem's kind, path, names and `Disclosure`. For a bad
//! `port`, the line `db = { port = "x", password = "pw" }` keeps `db` and `port = "x"`.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use enhance_runtime::origin::{Place, SourceText, ceil_char_boundary, floor_char_boundary};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::wording::printable;

use super::blank::{blanked, collapsed, is_filler};
use super::words::{Syntax, Word, WordRole, words};

/// The most bytes shown on each side of the marked part.
const CONTEXT: usize = 60;
/// The most bytes marked.
const LONGEST_MARK: usize = 100;
/// The most bytes looked at on each side of a place. This is far more than `CONTEXT`, because a
/// long secret collapses to `***`.
const WINDOW_RADIUS: usize = 4096;
/// A longer indentation is shown as an ellipsis and [`SHORTENED_INDENT`] spaces.
const LONGEST_INDENT: usize = 26;
const SHORTENED_INDENT: usize = 19;
const ELLIPSIS: &str = "...";

/// Part of one line, safe to print.
pub(super) struct Excerpt {
    pub text: String,
    pub line: usize,
    pub marked: Range<usize>,
}

/// Makes excerpts, and caches the words of each source.
#[derive(Default)]
pub(super) struct Excerpts(HashMap<*const SourceText, Vec<Word>>);

impl Excerpts {
    pub fn of(&mut self, problem: &Problem) -> Option<Excerpt> {
        let Place::Text { text: source, start, key_end, end, .. } = problem.origin()?.place()
        else {
            return None;
        };
        let text = source.text();
        // What is missing at the end of a file is missing from its last line.
        let start = floor_char_boundary(text, *start as usize).min(text.trim_end().len());
        let (line, _) = source.position(start);
        let whole = source.line_span(line)?;
        let start = start.clamp(whole.start, whole.end);
        let window = ceil_char_boundary(text, start.saturating_sub(WINDOW_RADIUS)).max(whole.start)
            ..floor_char_boundary(text, start + WINDOW_RADIUS).min(whole.end);
        let in_line =
            |offset: u32| ceil_char_boundary(text, offset as usize).clamp(start, window.end);
        let key = start..in_line(*key_end);
        let entry = start..in_line(*end);

        let mut hidden = Vec::new();
        if problem.origin()?.variable().is_some() {
            hidden = hidden_in_variable(problem, key, entry.end, window.end);
        } else if !source.is_free_of_secrets() && problem.disclosure() != Disclosure::Line {
            let shows_entry = problem.disclosure() == Disclosure::Entry
                || (entry.end >= *end as usize
                    && may_show_value(problem, &text[key.end.min(entry.end)..entry.end]));
            let filter =
                ExcerptFilter { problem, source, key, entry: shows_entry.then(|| entry.clone()) };
            // The format is not known here. Script syntax is the least likely to take a value for a key.
            let all_words =
                self.0.entry(Arc::as_ptr(source)).or_insert_with(|| words(text, Syntax::Script));
            let near =
                all_words[all_words.partition_point(|word| word.span.end <= window.start)..].iter();
            let near = near.take_while(|word| word.span.start < window.end);
            for word in near {
                hidden.extend(filter.hidden_parts(word));
            }
        }
        let shown = blanked(text, window.clone(), hidden);
        if shown.trim().is_empty()
            || (shown.contains(is_filler) && !shown.contains(char::is_alphanumeric))
        {
            return None;
        }
        let marked = entry.start - window.start..entry.end - window.start;
        Some(Excerpt::new(&shown, marked, line as usize))
    }
}

impl Excerpt {
    fn new(shown: &str, Range { mut start, mut end }: Range<usize>, line: usize) -> Self {
        // A blanked part is marked as a whole.
        if shown[start..].starts_with(is_filler) {
            start = shown[..start].trim_end_matches(is_filler).len();
        }
        if start == end || shown[..end].ends_with(is_filler) {
            end = shown.len() - shown[end..].trim_start_matches(is_filler).len();
        }
        let [before, marked, after] =
            [&shown[..start], &shown[start..end], &shown[end..]].map(collapsed);
        let (marked, unmarked) = marked.split_at(floor_char_boundary(&marked, LONGEST_MARK));
        let after = format!("{unmarked}{after}");
        let (cut, before) =
            before.split_at(ceil_char_boundary(&before, before.len().saturating_sub(CONTEXT)));
        let (after, rest) = after.split_at(floor_char_boundary(&after, CONTEXT));

        let elision = |hidden: &str| if hidden.trim().is_empty() { "" } else { ELLIPSIS };
        let mut text = format!("{}{}", elision(cut), printable_line(before));
        let indent = text.len() - text.trim_start_matches(' ').len();
        if indent > LONGEST_INDENT {
            text.replace_range(..indent - SHORTENED_INDENT, ELLIPSIS);
        }
        let mark_start = text.len();
        text.push_str(&printable_line(marked));
        let marked = mark_start..text.len();
        text.extend([&printable_line(after), elision(rest)]);
        Self { text, line, marked }
    }
}

/// What one problem may show of a source that may hold a secret.
struct ExcerptFilter<'a> {
    problem: &'a Problem,
    source: &'a SourceText,
    key: Range<usize>,
    /// The entry at fault, if it is known to hold no secret.
    entry: Option<Range<usize>>,
}

impl ExcerptFilter<'_> {
    /// The spans of `word` to blank: none, all of it, or what lies outside the entry.
    fn hidden_parts(&self, word: &Word) -> Vec<Range<usize>> {
        let Range { start, end } = word.span;
        let problem = self.problem;
        let text = &self.source.text()[start..end];
        let key_may_be_secret = problem.disclosure() == Disclosure::PathOnly;
        let has_key = problem.kind() != ProblemKind::Syntax || !problem.path().is_empty();
        let is_own_key = has_key && self.key.start <= start && end <= self.key.end;
        let is_shown = match word.role {
            _ if is_own_key => !key_may_be_secret || self.is_named(text),
            WordRole::Key => (self.is_script() && !key_may_be_secret) || self.is_named(text),
            WordRole::Doubtful => self.is_named(text),
            WordRole::Literal => false,
        };
        match &self.entry {
            _ if is_shown => Vec::new(),
            Some(entry) if entry.start < end && start < entry.end => {
                vec![start..entry.start.max(start), entry.end.min(end)..end]
            }
            _ => vec![word.span.clone()],
        }
    }

    /// A file's syntax errors are screened as it is read, so those that get here are a script's,
    /// or else are about a property's `${..}`.
    fn is_script(&self) -> bool {
        match self.problem.kind() {
            ProblemKind::Failed => true,
            ProblemKind::Syntax => self.problem.path().is_empty(),
            _ => self.source.name().to_ascii_lowercase().ends_with(".rhai"),
        }
    }

    /// Whether the problem itself mentions `name`, so that showing it reveals nothing new.
    fn is_named(&self, name: &str) -> bool {
        let names = self.problem.names().iter().map(String::as_str);
        let mut parts =
            names.chain([self.problem.path()]).flat_map(|path| path.split(['.', '[', '"']));
        parts.any(|part| part == name)
    }
}

/// The spans to blank in a line of a `.env` file. Its value is shown only if a property that is no
/// secret rejected it, since any other may be the secret of another program.
fn hidden_in_variable(
    problem: &Problem,
    name: Range<usize>,
    value_end: usize,
    line_end: usize,
) -> Vec<Range<usize>> {
    let is_rejected = matches!(problem.kind(), ProblemKind::InvalidValue | ProblemKind::Validation);
    let shown_end = match problem.disclosure() {
        Disclosure::PathOnly => name.start,
        disclosure if is_rejected && disclosure <= Disclosure::KeyAndValue => value_end,
        _ => name.end + "=".len(),
    };
    (shown_end < line_end).then_some(shown_end..line_end).into_iter().collect()
}

/// Whether `value`, the text after the key, is known to be free of secrets. A value under a
/// misspelt key may be a secret, and a list or a table may contain one.
fn may_show_value(problem: &Problem, value: &str) -> bool {
    let has_no_known_property = matches!(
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
    problem.disclosure() == Disclosure::KeyAndValue && !has_no_known_property && !has_parts
}

fn printable_line(text: &str) -> String {
    printable(&text.replace('\t', "    ")).into_owned()
}
