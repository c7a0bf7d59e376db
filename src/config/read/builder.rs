//! What the parsers share: places, problems, and tables that find a key quickly.

use std::ops::Range;
use std::sync::Arc;

use enhance_runtime::data::{Data, Entry, Item, ShortString};
use enhance_runtime::names::display_key;
use enhance_runtime::origin::{Origin, SourceText, Written, floor_char_boundary};
use enhance_runtime::problem::{MOST_PROBLEMS, Problem, ProblemKind};
use enhance_runtime::wording;
use indexmap::IndexSet;

use crate::config::{Format, Limits};

/// What every format says of `"C:\Users"`.
pub(super) const BAD_ESCAPE: &str =
    "a backslash here starts no valid escape; double the backslashes, or use `/` in a path";

/// Gives `data` its origin, which records how it was `written`.
#[inline]
pub(super) fn styled(data: Data, written: Written, mut origin: Origin) -> Item {
    if let Some(style) = origin.style_mut() {
        style.written = written;
    }
    Item { data, origin }
}

/// The text being parsed, and what has been found wrong with it.
pub(super) struct InputDocument<'a> {
    pub source: &'a Arc<SourceText>,
    pub limits: &'a Limits,
    problems: Vec<Problem>,
    /// Whether the part being read has been read before, so that its mistakes are known.
    pub is_rereading: bool,
    omitted: usize,
    format: Format,
}

impl<'a> InputDocument<'a> {
    pub fn new(format: Format, source: &'a Arc<SourceText>, limits: &'a Limits) -> Self {
        Self { source, limits, problems: Vec::new(), is_rereading: false, omitted: 0, format }
    }

    /// Adds a problem. Past the limit it is only counted, and `describe` is not called.
    pub fn report(&mut self, describe: impl FnOnce(&Self) -> Problem) {
        if self.is_rereading {
            return;
        }
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(describe(self));
        } else {
            self.omitted += 1;
        }
    }

    pub fn into_problems(mut self) -> Vec<Problem> {
        if self.omitted > 0 {
            self.problems.push(Problem::omission(self.omitted));
        }
        self.problems
    }

    /// The origin of something with no key.
    #[inline]
    pub fn place(&self, span: Range<usize>) -> Origin {
        Origin::in_text(self.source, span.clone(), span.start)
    }

    /// The origin of an entry whose value ends at `end`.
    #[inline]
    pub fn entry(&self, key: &Range<usize>, end: usize) -> Origin {
        Origin::in_text(self.source, key.start..end.max(key.end), key.end)
    }

    /// `what` must not quote the text: no schema has yet said which parts of it are secret.
    pub fn syntax(&self, span: Range<usize>, what: &str) -> Problem {
        let mut what = what.to_owned();
        // The parsers capitalize their messages. An acronym such as `UTF-8` keeps its case.
        if what.chars().nth(1).is_some_and(char::is_lowercase)
            && let Some(first) = what.get_mut(..1)
        {
            first.make_ascii_lowercase();
        }
        let problem =
            Problem::new(ProblemKind::Syntax, format!("invalid {}: {what}", self.format.title()));
        let problem = problem.with_notes(self.lookalike_near(span.start));
        problem.with_origin(self.place(span)).about_key()
    }

    /// A note about a character near `at` that only looks like a space or a quote. These come from
    /// pasting text from a web page or a word processor.
    fn lookalike_near(&self, at: usize) -> Option<&'static str> {
        const CHARS_SEARCHED: usize = 40;
        let text = self.source.text();
        let (before, after) = text.split_at(floor_char_boundary(text, at));
        let in_line = |c: &char| *c != '\n';
        let before = before.chars().rev().take(CHARS_SEARCHED).take_while(in_line);
        before.chain(after.chars().take(CHARS_SEARCHED).take_while(in_line)).find_map(|c| match c {
            '\u{a0}' | '\u{202f}' => {
                Some("this line has a no-break space, which does not count as a space")
            }
            '‘' | '’' | '“' | '”' => {
                Some("this line has curly quotes, which do not count as quotes")
            }
            _ => None,
        })
    }

    pub fn too_deep(&self, span: Range<usize>) -> Problem {
        self.limits.too_deep().with_origin(self.place(span)).about_key()
    }

    /// Reports that `key`, which is written at `span`, was already given at `first`.
    pub fn duplicate(&mut self, key: &str, span: &Range<usize>, first: &Origin) {
        self.report(|document| {
            let shown = wording::shorten(display_key(key).to_string());
            Problem::new(ProblemKind::Duplicate, format!("duplicate key `{shown}`"))
                .with_name(key)
                .with_origin(document.entry(span, span.end))
                .with_note(format!("it is first given at {first}"))
                .with_help("keep one of the two, or merge them")
                .about_key()
        });
    }
}

/// Up to this many keys, comparing them all is cheaper than hashing.
const SMALL_TABLE: usize = 16;

/// The entries of a table that is being read.
#[derive(Default)]
pub(super) struct TableEntries {
    pub list: Vec<Entry>,
    /// The union of the keys' [`filter_bit`]s. A key whose bit is not here needs no search.
    filter: u64,
    /// The keys, in the same order. Empty while the table is small.
    positions: IndexSet<ShortString, foldhash::fast::RandomState>,
}

/// One of 64 bits, chosen by the key's length and its ends.
#[inline]
fn filter_bit(key: &str) -> u64 {
    let byte = |byte: Option<&u8>| byte.map_or(0, |byte| usize::from(*byte));
    1 << ((key.len() * 11 + byte(key.as_bytes().first()) * 3 + byte(key.as_bytes().last())) % 64)
}

impl TableEntries {
    /// An empty table with capacity for as many entries as `other` has, up to `SMALL_TABLE`.
    #[cfg(feature = "toml")]
    pub fn sized_like(other: Option<&Self>) -> Self {
        let capacity = other.map_or(0, |other| other.list.len().min(SMALL_TABLE));
        Self { list: Vec::with_capacity(capacity), ..Self::default() }
    }

    #[inline]
    pub fn position(&self, key: &str) -> Option<usize> {
        if self.filter & filter_bit(key) == 0 { None } else { self.search(key) }
    }

    fn search(&self, key: &str) -> Option<usize> {
        if self.positions.is_empty() {
            self.list.iter().position(|entry| entry.key == key)
        } else {
            self.positions.get_index_of(key)
        }
    }

    /// Adds an entry whose key is new.
    #[inline(always)]
    pub fn push(&mut self, key: &str, item: Item) {
        self.filter |= filter_bit(key);
        self.list.push(Entry { key: key.into(), item });
        if self.list.len() > SMALL_TABLE {
            self.index_new_keys();
        }
    }

    fn index_new_keys(&mut self) {
        for position in self.positions.len()..self.list.len() {
            self.positions.insert(self.list[position].key.clone());
        }
    }

    /// Adds an entry whose key is written at `span`, or reports it as a duplicate.
    #[inline(always)]
    pub fn insert(
        &mut self,
        key: &str,
        span: &Range<usize>,
        item: Item,
        document: &mut InputDocument<'_>,
    ) {
        match self.position(key) {
            Some(first) => document.duplicate(key, span, &self.list[first].item.origin),
            None => self.push(key, item),
        }
    }
}
