//! How much of a source a problem may show.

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
/// The most bytes looked at on each side of a place. Blanking can make them few.
const REACH: usize = 4096;
const ELLIPSIS: &str = "...";

/// Part of one line, safe to print.
pub(super) struct Excerpt {
    pub text: String,
    pub line: usize,
    pub marked: Range<usize>,
}

/// Cuts excerpts, and reads each source only once.
#[derive(Default)]
pub(super) struct Excerpts(HashMap<*const SourceText, Vec<Word>>);

impl Excerpts {
    pub fn of(&mut self, problem: &Problem) -> Option<Excerpt> {
        let Place::Text { text: source, start, key_end, end } = problem.origin()?.place() else {
            return None;
        };
        let text = source.text();
        // What is missing at the end of a file is missing from its last line.
        let start = floor_char_boundary(text, *start as usize).min(text.trim_end().len());
        let (line, _) = source.position(start);
        let whole = source.line_span(line)?;
        let start = start.clamp(whole.start, whole.end);
        let window = ceil_char_boundary(text, start.saturating_sub(REACH)).max(whole.start)
            ..floor_char_boundary(text, start + REACH).min(whole.end);
        let in_line =
            |offset: u32| ceil_char_boundary(text, offset as usize).clamp(start, window.end);
        let (key, entry) = (start..in_line(*key_end), start..in_line(*end));

        let mut hidden = Vec::new();
        if !source.is_free_of_secrets() {
            let shows_entry = entry.end >= *end as usize
                && may_show_value(problem, &text[key.end.min(entry.end)..entry.end]);
            let sight = Sight { problem, source, key, entry: shows_entry.then(|| entry.clone()) };
            // Of all the readings, a script's makes the fewest keys of what is not one.
            let all =
                self.0.entry(Arc::as_ptr(source)).or_insert_with(|| words(text, Syntax::Script));
            let near = all[all.partition_point(|word| word.span.end <= window.start)..].iter();
            let near = near.take_while(|word| word.span.start < window.end);
            hidden.extend(near.flat_map(|word| sight.hidden_parts(word)));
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
        let mut text = format!("{}{}", elision(cut), safe(before));
        let mark_start = text.len();
        text.push_str(&safe(marked));
        let marked = mark_start..text.len();
        text.extend([&safe(after), elision(rest)]);
        Self { text, line, marked }
    }
}

/// What one problem may show of a source that may hold a secret.
struct Sight<'a> {
    problem: &'a Problem,
    source: &'a SourceText,
    key: Range<usize>,
    /// The entry at fault, if it is known to hold no secret.
    entry: Option<Range<usize>>,
}

impl Sight<'_> {
    fn hidden_parts(&self, word: &Word) -> Vec<Range<usize>> {
        let Range { start, end } = word.span;
        let problem = self.problem;
        let text = &self.source.text()[start..end];
        let is_about_secret = problem.disclosure() == Disclosure::PathOnly;
        let has_key = problem.kind() != ProblemKind::Syntax || !problem.path().is_empty();
        let is_own_key = has_key && self.key.start <= start && end <= self.key.end;
        let is_shown = match word.role {
            _ if is_own_key => !is_about_secret || self.is_named(text),
            WordRole::Key => (self.is_script() && !is_about_secret) || self.is_named(text),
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

    /// Whether the problem itself gives `name`, so that the excerpt adds nothing.
    fn is_named(&self, name: &str) -> bool {
        let names = self.problem.names().iter().map(String::as_str);
        let mut parts =
            names.chain([self.problem.path()]).flat_map(|path| path.split(['.', '[', '"']));
        parts.any(|part| part == name)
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
    !(problem.disclosure() != Disclosure::KeyAndValue || is_unclaimed || has_parts)
}

fn safe(text: &str) -> String {
    printable(&text.replace('\t', "    ")).into_owned()
}
