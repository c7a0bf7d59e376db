//! Writes a sanitized doc comment as Markdown or plain text. Unclosed markup cannot affect the
//! page.

use pulldown_cmark::{Alignment, CodeBlockKind, Event, Tag, TagEnd};

use super::escape::{
    code_span, escape_text, link_target, longest_run_of_backticks, without_directives,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ProseStyle {
    Markdown,
    /// Markdown inside a table.
    Cell,
    /// With nothing escaped, for where no Markdown is rendered.
    Plain,
}

#[derive(Default)]
pub(super) struct ProseWriter {
    out: String,
    is_plain: bool,
    is_in_table: bool,
    /// A heading ends at the end of its line.
    is_in_heading: bool,
    /// What each open quote and list item puts before a line.
    margins: Vec<String>,
    /// The next number of each open list that has numbers.
    lists: Vec<Option<u64>>,
    links: Vec<String>,
    alignments: Vec<Alignment>,
    /// The language of the code block that is open.
    language: Option<String>,
    /// How many newlines to write before the next text.
    pending_newlines: usize,
    /// Whether only a quote's or an item's marker is on the line.
    is_after_marker: bool,
}

impl ProseWriter {
    pub fn write(events: &[Event<'_>], style: ProseStyle) -> String {
        let is_plain = style == ProseStyle::Plain;
        let is_in_table = style == ProseStyle::Cell;
        let mut writer = Self { is_plain, is_in_table, ..Self::default() };
        // Escaping looks at neighbours, so it needs each run of text whole.
        for event in pulldown_cmark::TextMergeStream::new(events.iter().cloned()) {
            writer.take(&event);
        }
        writer.out
    }

    fn take(&mut self, event: &Event<'_>) {
        match event {
            Event::FootnoteReference(number) | Event::Start(Tag::FootnoteDefinition(number)) => {
                self.put(&if self.is_plain {
                    format!("[{number}]")
                } else {
                    format!("<sup>{number}</sup>")
                })
            }
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(*tag),
            Event::Text(text) => match self.language.take() {
                Some(language) => self.code_block(&language, text),
                None if self.is_plain => self.put(text),
                None => self.put(&escape_text(text)),
            },
            Event::Code(code) => self.put(&code_span(code, self.is_in_table)),
            Event::SoftBreak | Event::HardBreak if self.is_in_heading || self.is_in_table => {
                self.put(" ")
            }
            Event::SoftBreak => self.break_line(1),
            Event::HardBreak => {
                self.markup("\\");
                self.break_line(1);
            }
            Event::TaskListMarker(is_done) => self.put(if *is_done { "[x] " } else { "[ ] " }),
            Event::Rule => {
                self.break_line(2);
                self.put("___");
                self.break_line(2);
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Paragraph => self.break_line(2),
            Tag::Heading { level, .. } => {
                self.break_line(2);
                self.markup(&format!("{} ", "#".repeat(*level as usize)));
                self.is_in_heading = true;
            }
            Tag::BlockQuote(_) => {
                self.break_line(2);
                self.open("> ", "> ".to_owned());
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(language)) => {
                self.language = Some(language.to_string())
            }
            Tag::List(first) => {
                self.break_line(if self.lists.is_empty() { 2 } else { 1 });
                self.lists.push(*first);
            }
            Tag::Item => {
                let number = self.lists.last_mut().and_then(Option::as_mut);
                let marker = number.map_or("- ".to_owned(), |next| {
                    *next += 1;
                    format!("{}. ", *next - 1)
                });
                self.open(&marker, " ".repeat(marker.len()));
            }
            Tag::Table(alignments) => {
                self.break_line(2);
                self.is_in_table = true;
                self.alignments = alignments.clone();
            }
            Tag::TableHead | Tag::TableRow => self.put("|"),
            Tag::TableCell => self.put(" "),
            Tag::Emphasis => self.markup("*"),
            Tag::Strong => self.markup("**"),
            Tag::Strikethrough => self.put("~~"),
            Tag::Link { dest_url, .. } => {
                self.markup("[");
                self.links.push(dest_url.to_string());
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Table => {
                self.is_in_heading = false;
                self.is_in_table = false;
                self.language = None;
                self.break_line(2);
            }
            TagEnd::CodeBlock => self.language = None,
            TagEnd::BlockQuote(_) | TagEnd::Item => {
                self.margins.pop();
                self.is_after_marker = false;
                self.break_line(if tag == TagEnd::Item { 1 } else { 2 });
            }
            TagEnd::List(_) => {
                self.lists.pop();
                self.break_line(if self.lists.is_empty() { 2 } else { 1 });
            }
            TagEnd::TableHead => {
                let rule = self.alignments.iter().map(|alignment| match alignment {
                    Alignment::Center => ":-:|",
                    Alignment::Right => "--:|",
                    Alignment::Left | Alignment::None => "---|",
                });
                let rule = format!("|{}", rule.collect::<String>());
                self.break_line(1);
                self.put(&rule);
                self.break_line(1);
            }
            TagEnd::TableRow => self.break_line(1),
            TagEnd::TableCell => self.put(" |"),
            TagEnd::Emphasis => self.markup("*"),
            TagEnd::Strong => self.markup("**"),
            TagEnd::Strikethrough => self.put("~~"),
            TagEnd::Link => match self.links.pop().unwrap_or_default() {
                target if !self.is_plain => self.put(&format!("]({})", link_target(&target))),
                target if self.out.ends_with(target.trim_start_matches("mailto:")) => {}
                target => self.put(&format!(" ({target})")),
            },
            _ => {}
        }
    }

    fn code_block(&mut self, language: &str, code: &str) {
        let fence = "`".repeat(longest_run_of_backticks(code).max(2) + 1);
        let code = without_directives(code);
        let lines = code.strip_suffix('\n').unwrap_or(&code).split(['\n', '\r']);
        let lines: Vec<_> = if self.is_plain {
            lines.map(|line| format!("    {line}")).collect()
        } else {
            let first = format!("{fence}{language}");
            [first].into_iter().chain(lines.map(str::to_owned)).chain([fence]).collect()
        };
        self.break_line(2);
        for line in lines {
            self.put(&line);
            self.break_line(1);
        }
        self.break_line(2);
    }

    fn open(&mut self, marker: &str, margin: String) {
        self.put(marker);
        self.margins.push(margin);
        self.is_after_marker = true;
    }

    /// Requests newlines before the next text: 1 starts a new line, and 2 a new paragraph.
    fn break_line(&mut self, line_ends: usize) {
        if !self.is_after_marker && !self.out.is_empty() {
            self.pending_newlines = self.pending_newlines.max(line_ends);
        }
    }

    fn markup(&mut self, markup: &str) {
        self.put(if self.is_plain { "" } else { markup });
    }

    fn put(&mut self, text: &str) {
        let margin = self.margins.concat();
        for left in (0..std::mem::take(&mut self.pending_newlines)).rev() {
            self.out.extend(["\n", if left == 0 { &margin } else { margin.trim_end() }]);
        }
        self.out.push_str(text);
        self.is_after_marker = false;
    }
}
