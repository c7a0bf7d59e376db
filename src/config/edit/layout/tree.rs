//! The layout of a text, as a tree of spans.

use std::ops::Range;

use enhance_runtime::path::Segment;

pub(in crate::config::edit) struct TextLayout {
    pub root: TextValue,
    /// In order, each without its line end.
    pub comments: Vec<Range<usize>>,
}

pub(in crate::config::edit) struct TextValue {
    /// For a section, this is only its header.
    pub span: Range<usize>,
    pub form: TextForm,
    /// In the order of the text.
    pub entries: Vec<TextEntry>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "yaml"), allow(dead_code, reason = "only YAML has blocks and aliases"))]
pub(in crate::config::edit) enum TextForm {
    Scalar,
    /// A list or a table in brackets, with commas between its entries.
    Bracketed,
    /// A TOML header and the lines below it. The root is one too, and all others are its entries.
    Section,
    /// An indented YAML list or table.
    Block,
    Alias,
}

/// An entry of a table, or an element of a list.
pub(in crate::config::edit) struct TextEntry {
    /// One segment, except for a dotted key or a header in TOML.
    pub path: Vec<Segment>,
    /// Where its key, its dash or else its value starts.
    pub start: usize,
    /// The earliest place for its value. In YAML, that is after the colon and any anchor.
    pub value_from: usize,
    pub value: TextValue,
}

/// The innermost value in the text that a path leads into.
pub(in crate::config::edit) struct Enclosing<'a> {
    pub value: &'a TextValue,
    /// The entry that has this value, unless it is the root.
    pub entry: Option<&'a TextEntry>,
    /// What is left of the path. It is never empty.
    pub rest: &'a [Segment],
}

impl TextLayout {
    pub fn enclosing<'a>(&'a self, path: &'a [Segment]) -> Enclosing<'a> {
        let mut found = Enclosing { value: &self.root, entry: None, rest: path };
        loop {
            let Enclosing { value, rest, .. } = found;
            let leads_on =
                |entry: &&TextEntry| entry.path.len() < rest.len() && rest.starts_with(&entry.path);
            let next = value.entries.iter().filter(leads_on).max_by_key(|entry| entry.path.len());
            let Some(entry) = next else { return found };
            let rest = &rest[entry.path.len()..];
            found = Enclosing { value: &entry.value, entry: Some(entry), rest };
        }
    }

    /// The tables that have a TOML header, each with its whole path.
    pub fn sections(&self) -> impl DoubleEndedIterator<Item = &TextEntry> {
        self.root.entries.iter().filter(|entry| entry.is_section())
    }
}

impl TextValue {
    pub(super) fn leaf(form: TextForm, span: Range<usize>) -> Self {
        Self { span, form, entries: Vec::new() }
    }
}

impl TextEntry {
    pub(super) fn new(path: Vec<Segment>, start: usize, value: TextValue) -> Self {
        Self { path, start, value_from: value.span.start, value }
    }

    pub fn is_section(&self) -> bool {
        self.value.form == TextForm::Section
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.value.span.end
    }
}
