//! The text that origins point into.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// The decoded text of a file or a script, shared by every origin in it.
pub struct SourceText {
    name: String,
    text: String,
    /// Built on first use, since most origins are never displayed.
    index: OnceLock<LineIndex>,
    free_of_secrets: AtomicBool,
    /// How many more problems in this text the engine describes, across all elements of a model.
    pub problem_budget: AtomicUsize,
}

struct LineIndex {
    line_starts: Vec<usize>,
    /// Characters before each block, so that columns in a file of one long line stay cheap.
    chars_before_block: Vec<usize>,
}

const BLOCK: usize = 256;

impl SourceText {
    /// Text that origins call `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            index: OnceLock::new(),
            free_of_secrets: AtomicBool::new(false),
            problem_budget: AtomicUsize::new(usize::MAX),
        }
    }

    /// What origins call this text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Records that the text configures nothing secret, so excerpts may show whole lines.
    pub fn mark_free_of_secrets(&self) {
        self.free_of_secrets.store(true, Ordering::Relaxed);
    }

    /// Takes that back, for a text in which a write has found something that may be a secret.
    pub fn mark_may_hold_secrets(&self) {
        self.free_of_secrets.store(false, Ordering::Relaxed);
    }

    /// Whether excerpts may show whole lines.
    pub fn is_free_of_secrets(&self) -> bool {
        self.free_of_secrets.load(Ordering::Relaxed)
    }

    /// The line and the column of a byte offset, both counted from 1.
    pub fn position(&self, offset: usize) -> (u32, u32) {
        let offset = floor_char_boundary(&self.text, offset);
        let starts = &self.index().line_starts;
        let line = starts.partition_point(|start| *start <= offset);
        let column = self.chars_before(offset) - self.chars_before(starts[line - 1]) + 1;
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        (narrow(line), narrow(column))
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_span(&self, line: u32) -> Option<Range<usize>> {
        let starts = &self.index().line_starts;
        let start = *starts.get((line as usize).checked_sub(1)?)?;
        let next = starts.get(line as usize).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len())
    }

    fn chars_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.index().chars_before_block[block]
            + count_chars(&self.text.as_bytes()[block * BLOCK..offset])
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |at: &usize| {
                bytes[*at] == b'\n' || (bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            };
            let after_ends = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += count_chars(block);
                Some(*total)
            });
            LineIndex {
                line_starts: [0].into_iter().chain(after_ends).collect(),
                chars_before_block: [0].into_iter().chain(totals).collect(),
            }
        })
    }
}

fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count()
}

/// The last offset at or before `offset` that does not split a character of `text`.
pub fn floor_char_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0)
}

/// The first offset at or after `offset` that does not split a character, or the end of `text`.
pub fn ceil_char_boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|at| text.is_char_boundary(*at)).unwrap_or(text.len())
}
