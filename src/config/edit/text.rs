//! A text with its layout: finding lines, commas and comments, and replacing parts of it.

use std::ops::Range;

use super::layout::TextLayout;
use crate::config::Format;

const BLANKS: [char; 2] = [' ', '\t'];

/// A span, and the text that takes its place.
pub(super) type Splice = (Range<usize>, String);

pub(super) fn insertion(at: usize, text: String) -> Splice {
    (at..at, text)
}

/// A text that is empty or ends in a line feed.
pub(super) struct LaidOutText<'a> {
    pub text: &'a str,
    pub format: Format,
    pub layout: TextLayout,
}

impl<'a> LaidOutText<'a> {
    pub fn slice(&self, span: Range<usize>) -> &'a str {
        self.text.get(span).unwrap_or_default()
    }

    pub fn line_start(&self, at: usize) -> usize {
        self.slice(0..at).rfind('\n').map_or(0, |line_feed| line_feed + 1)
    }

    /// The next line feed that is not inside a comment.
    pub fn line_end(&self, at: usize) -> usize {
        let end = self.slice(at..self.text.len()).find('\n').map_or(self.text.len(), |to| at + to);
        match self.comment_at(end) {
            Some(comment) if comment.start < end => self.line_end(comment.end),
            _ => end,
        }
    }

    fn comment_at(&self, at: usize) -> Option<&Range<usize>> {
        let comments = &self.layout.comments;
        let position = comments.partition_point(|comment| comment.end <= at);
        comments.get(position).filter(|comment| comment.contains(&at))
    }

    pub fn comments_in(&self, span: Range<usize>) -> impl Iterator<Item = &'a str> {
        let comments = self.layout.comments.iter();
        let inside = comments.filter(move |comment| span.contains(&comment.start));
        inside.map(|comment| self.slice(comment.clone()))
    }

    /// The comma in `gap`, which lies between two values.
    pub fn comma_in(&self, gap: Range<usize>) -> Option<usize> {
        let mut commas = self.slice(gap.clone()).match_indices(',').map(|(at, _)| gap.start + at);
        commas.find(|at| self.comment_at(*at).is_none())
    }

    pub fn is_blank(&self, span: Range<usize>) -> bool {
        self.slice(span).trim_matches(BLANKS).is_empty()
    }

    pub fn starts_line(&self, at: usize) -> bool {
        self.is_blank(self.line_start(at)..at)
    }

    /// The indentation of the line that `at` is on.
    pub fn indent(&self, at: usize) -> &'a str {
        let line = self.slice(self.line_start(at)..self.text.len());
        &line[..line.len() - line.trim_start_matches(BLANKS).len()]
    }

    /// Spaces that reach the column of `at`.
    pub fn column(&self, at: usize) -> String {
        " ".repeat(self.slice(self.line_start(at)..at).chars().count())
    }

    /// What one more level adds to the indentation, judging by the first entry that has any.
    pub fn indent_step(&self) -> &'a str {
        let outer = self.layout.root.entries.iter();
        let entries = outer.clone().chain(outer.flat_map(|entry| &entry.value.entries));
        let leading = entries.filter(|entry| self.starts_line(entry.start));
        let mut indents = leading.map(|entry| self.indent(entry.start));
        indents.find(|indent| !indent.is_empty()).unwrap_or("  ")
    }

    /// Replaces `span`. The comments in it move to lines above the one that `entry_start` is on.
    pub fn overwrite(&self, entry_start: usize, span: Range<usize>, text: String) -> Vec<Splice> {
        let indent = self.indent(entry_start);
        let comments = self.comments_in(span.clone()).map(|comment| format!("{indent}{comment}\n"));
        vec![insertion(self.line_start(entry_start), comments.collect()), (span, text)]
    }

    /// Deletes `span` and the spaces after it, and its line if nothing else is on that.
    pub fn delete(&self, Range { start, end }: Range<usize>) -> Vec<Splice> {
        let after = self.slice(end..self.text.len()).trim_start_matches(BLANKS);
        let end = self.text.len() - after.len();
        let span = match (self.starts_line(start), after.starts_with('\n')) {
            (true, true) => self.line_start(start)..end + 1,
            (false, true) => self.slice(0..start).trim_end_matches(BLANKS).len()..end,
            // In YAML, `[# c` would not start a comment.
            (false, false) if after.starts_with('#') && !self.slice(0..start).ends_with(BLANKS) => {
                start..self.slice(0..end).trim_end_matches(BLANKS).len()
            }
            (_, false) => start..end,
        };
        self.overwrite(start, span, String::new())
    }

    /// The text after `splices`, or `None` if they overlap.
    pub fn spliced(&self, mut splices: Vec<Splice>) -> Option<String> {
        splices.retain(|(span, text)| !span.is_empty() || !text.is_empty());
        splices.sort_by_key(|(span, _)| (span.start, span.end));
        let mut result = String::with_capacity(self.text.len());
        let mut copied = 0;
        for (span, text) in splices {
            result.extend([self.text.get(copied..span.start)?, &text]);
            copied = span.end;
        }
        result.push_str(self.text.get(copied..)?);
        Some(result)
    }
}
