//! Text that fits the terminal.

use std::io;

use enhance_runtime::wording::printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Sentences are hard to read on longer lines than this.
const WIDEST_PROSE: usize = 100;
const NARROWEST: usize = 20;

/// Lines for standard output. Nothing is cut off: what does not fit continues on the next line.
pub(super) struct TerminalText {
    text: String,
    /// `None` for a pipe or a file, where each setting stays on one line.
    width: Option<usize>,
}

impl TerminalText {
    pub fn new() -> Self {
        let requested = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let measured =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
        let width = requested.filter(|columns| *columns > 0).or_else(measured);
        Self { text: String::new(), width: width.map(|width: usize| width.max(NARROWEST)) }
    }

    pub fn blank_line(&mut self) {
        self.text.push('\n');
    }

    pub fn line(&mut self, indent: usize, text: &str) {
        self.wrap(&one_line(text), indent, indent + 4, self.width.unwrap_or(usize::MAX));
    }

    /// `code  # comment`, with the comment on a line of its own if they do not fit on one.
    pub fn commented(&mut self, indent: usize, code: &str, comment: &str) {
        let whole = format!("{code}  # {comment}");
        if self.width.is_none_or(|width| indent + one_line(&whole).width() <= width) {
            return self.line(indent, &whole);
        }
        self.line(indent, code);
        self.line(indent + 4, &format!("# {comment}"));
    }

    /// A doc comment. Paragraphs are filled, while lists and code keep their lines.
    pub fn prose(&mut self, indent: usize, docs: &str) {
        let width = self.width.unwrap_or(WIDEST_PROSE).min(WIDEST_PROSE);
        for (position, paragraph) in docs.trim().split("\n\n").enumerate() {
            if position > 0 {
                self.blank_line();
            }
            let is_block = |line: &str| {
                ["- ", "* ", "1. ", "|", "```", "  "].iter().any(|mark| line.starts_with(mark))
            };
            let is_filled = !paragraph.lines().any(is_block);
            let text = if is_filled { paragraph.replace('\n', " ") } else { paragraph.to_owned() };
            for line in text.lines() {
                self.wrap(&one_line(line), indent, indent, width);
            }
        }
    }

    fn wrap(&mut self, mut rest: &str, mut indent: usize, later_indent: usize, width: usize) {
        loop {
            let (line, after) = rest.split_at(end_of_line(rest, width - indent));
            self.text.extend([&" ".repeat(indent), line.trim_end(), "\n"]);
            rest = after.trim_start();
            if rest.is_empty() {
                return;
            }
            indent = later_indent;
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

/// Where to break `text`: at the last space that fits in `room` columns, or else inside a word.
fn end_of_line(text: &str, room: usize) -> usize {
    let mut used = 0;
    let mut last_space = None;
    for (offset, character) in text.char_indices() {
        if character == ' ' && offset > 0 {
            last_space = Some(offset);
        }
        used += character.width().unwrap_or(0);
        if used > room && offset > 0 {
            return last_space.unwrap_or(offset);
        }
    }
    text.len()
}
