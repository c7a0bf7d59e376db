//! The layout of YAML. The parser gives the spans of scalars and brackets. Colons, dashes and
//! anchors are found in the text between them.

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use enhance_runtime::path::Segment;

use super::tree::{TextEntry, TextForm, TextLayout, TextValue};
use crate::config::read::{YamlToken, yaml_tokens};

pub(super) fn layout(text: &str) -> Option<TextLayout> {
    let (comments, tokens): (Vec<_>, Vec<_>) =
        yaml_tokens(text)?.into_iter().partition(|(token, _)| matches!(token, YamlToken::Comment));
    let mut reader = YamlLayoutReader { text, tokens: tokens.into_iter().peekable() };
    let root = match reader.tokens.peek() {
        None | Some((YamlToken::Blank, _)) => {
            // A line `...` ends the document.
            let end = text.find("\n...").map_or(text.len(), |line_feed| line_feed + 1);
            TextValue::leaf(TextForm::Scalar, end..end)
        }
        Some((_, span)) => {
            let start = span.start;
            reader.value(start)?
        }
    };
    Some(TextLayout { root, comments: comments.into_iter().map(|(_, span)| span).collect() })
}

struct YamlLayoutReader<'a> {
    text: &'a str,
    tokens: Peekable<vec::IntoIter<(YamlToken, Range<usize>)>>,
}

impl YamlLayoutReader<'_> {
    /// The next value, which starts at `from` or after it.
    fn value(&mut self, from: usize) -> Option<TextValue> {
        let (token, span) = self.tokens.next()?;
        Some(match token {
            YamlToken::Blank => TextValue::leaf(TextForm::Scalar, from..from),
            YamlToken::Alias => TextValue::leaf(TextForm::Alias, span),
            YamlToken::Scalar(_) => {
                // The parser's span of a `|` string lacks the `|`, and includes the empty lines after it.
                let start = self.next_word(from);
                let written = self.text.get(..span.end)?.trim_end_matches([' ', '\t']);
                let end = match written.strip_suffix('\n') {
                    Some(with_empty_lines) if self.keeps_empty_lines(start) => {
                        with_empty_lines.len()
                    }
                    _ => written.trim_end_matches([' ', '\t', '\n']).len(),
                };
                TextValue::leaf(TextForm::Scalar, start..end.max(start))
            }
            YamlToken::ListStart | YamlToken::TableStart => {
                let is_list = matches!(token, YamlToken::ListStart);
                let is_bracketed = matches!(self.text.get(span.clone())?, "[" | "{");
                let entries = self.entries(if is_bracketed { span.end } else { from }, is_list)?;
                let (_, close) = self.tokens.next()?;
                if is_bracketed {
                    TextValue { span: span.start..close.end, form: TextForm::Bracketed, entries }
                } else {
                    let span = entries.first()?.start..entries.last()?.value.span.end;
                    TextValue { span, form: TextForm::Block, entries }
                }
            }
            YamlToken::End | YamlToken::Comment => return None,
        })
    }

    fn entries(&mut self, mut at: usize, is_list: bool) -> Option<Vec<TextEntry>> {
        let mut entries = Vec::new();
        while !matches!(self.tokens.peek()?, (YamlToken::End, _)) {
            let (segment, start, value_from) = if is_list {
                let start = self.next_word(self.after_mark(at, ","));
                let has_dash = ["- ", "-\n", "-\t"].iter().any(|dash| self.is_at(start, dash));
                (Segment::Index(entries.len()), start, start + usize::from(has_dash))
            } else {
                let (key, span) = self.tokens.next()?;
                let key = match key {
                    YamlToken::Scalar(key) => key,
                    // No edit of such a key passes the check that follows it.
                    _ => String::new(),
                };
                (Segment::Key(key), span.start, self.after_mark(span.end, ":"))
            };
            let value_from = self.after_anchor_and_tag(value_from);
            let value = self.value(value_from)?;
            at = value.span.end;
            entries.push(TextEntry { path: vec![segment], start, value_from, value });
        }
        Some(entries)
    }

    fn rest(&self, at: usize) -> &str {
        self.text.get(at..).unwrap_or_default()
    }

    /// Whether the string that starts `at` has the empty lines after it in its value, as `|+` does.
    fn keeps_empty_lines(&self, at: usize) -> bool {
        let header = self.rest(at).split_whitespace().next().unwrap_or_default();
        header.starts_with(['|', '>']) && header.contains('+')
    }

    fn is_at(&self, at: usize, mark: &str) -> bool {
        self.rest(at).starts_with(mark)
    }

    /// Skips white space and comments.
    fn next_word(&self, mut at: usize) -> usize {
        loop {
            at = self.text.len() - self.rest(at).trim_start_matches([' ', '\t', '\n']).len();
            if !self.is_at(at, "#") {
                return at;
            }
            at += self.rest(at).find('\n').unwrap_or(self.rest(at).len());
        }
    }

    /// Skips `mark` if it comes next.
    fn after_mark(&self, at: usize, mark: &str) -> usize {
        let next = self.next_word(at);
        if self.is_at(next, mark) { next + mark.len() } else { at }
    }

    fn after_anchor_and_tag(&self, mut at: usize) -> usize {
        loop {
            let rest = self.rest(at).trim_start_matches([' ', '\t']);
            if !rest.starts_with(['&', '!']) {
                return at;
            }
            let length = rest.find([' ', '\t', '\n', ',', ']', '}']).unwrap_or(rest.len());
            at = self.text.len() - rest.len() + length;
        }
    }
}
