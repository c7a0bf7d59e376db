//! Splits a text into keys, which may be shown, and everything else, which may be a secret.
//!
//! The text may not parse. Where a word could be either, it is not treated as a key.

use std::ops::Range;

use crate::format::Format;

const KEYWORDS: [&str; 11] =
    ["model", "let", "const", "if", "else", "for", "in", "while", "loop", "fn", "return"];
const OPERATORS: &[u8] = b"=+-*/%<>!&|?:";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    File(Format),
    Script,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WordRole {
    Key,
    /// It is where a key would be, but may be part of a value.
    Doubtful,
    /// A value or a comment.
    Literal,
}

/// Anything but white space, punctuation and a script's keywords.
pub(crate) struct Word {
    pub span: Range<usize>,
    pub role: WordRole,
    /// Whether it is at the top level, where a key names an element of a model.
    pub is_outermost: bool,
}

pub(crate) fn words(text: &str, syntax: Syntax) -> Vec<Word> {
    let mut lexer = WordLexer {
        text,
        syntax,
        at: 0,
        words: Vec::new(),
        key: None,
        depth: 0,
        map_depth: None,
        is_leading: true,
        is_uncertain: false,
        has_header: false,
        is_in_header: false,
        value_indent: None,
        indent: 0,
    };
    lexer.start_line();
    while let Some(&byte) = text.as_bytes().get(lexer.at) {
        lexer.step(byte);
    }
    lexer.words
}

struct WordLexer<'a> {
    text: &'a str,
    syntax: Syntax,
    at: usize,
    words: Vec<Word>,
    /// While a key is expected or being read, the index in `words` of its first part.
    key: Option<usize>,
    depth: usize,
    /// The depth outside a script's `#{`, whose keys are data.
    map_depth: Option<usize>,
    /// Whether nothing but a key has been on this line.
    is_leading: bool,
    /// Whether a value has begun whose end is not certain. No later word counts as a key.
    is_uncertain: bool,
    has_header: bool,
    is_in_header: bool,
    /// The indentation of the last line with a value, which a deeper one continues in YAML.
    value_indent: Option<usize>,
    indent: usize,
}

impl<'a> WordLexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn is(&self, format: Format) -> bool {
        self.syntax == Syntax::File(format)
    }

    fn is_script(&self) -> bool {
        self.syntax == Syntax::Script
    }

    fn step(&mut self, byte: u8) {
        let rest = self.rest();
        let has_slash_comments = self.is_script() || self.is(Format::Json);
        match byte {
            b'\n' => {
                self.at += 1;
                self.start_line();
            }
            b' ' | b'\t' => self.at += 1,
            b'#' if self.is_script() && rest.starts_with("#{") => {
                self.map_depth.get_or_insert(self.depth);
                self.at += 1;
            }
            b'#' if self.is_script() && rest.trim_start_matches('#').starts_with('"') => {
                let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
                self.at += hashes.len() + 1;
                self.literal(self.rest().find(&format!("\"{hashes}")));
                self.at = (self.at + 1 + hashes.len()).min(self.text.len());
            }
            b'#' => self.comment("#"),
            b'/' if has_slash_comments && rest.starts_with("//") => self.comment("//"),
            b'/' if has_slash_comments && rest.starts_with("/*") => self.block_comment(),
            b'"' | b'\'' => self.quoted(byte),
            b'`' if self.is_script() => self.quoted(byte),
            _ if self.key.is_some() => self.in_key(byte),
            _ => self.in_value(byte),
        }
    }

    fn start_line(&mut self) {
        let line = self.rest().trim_start_matches([' ', '\t', '-']);
        if !line.starts_with(['\n', '#']) {
            self.indent = self.rest().len() - line.len();
            let is_deeper = self.value_indent.take().is_some_and(|above| self.indent > above);
            self.is_uncertain |= is_deeper && self.is(Format::Yaml);
        }
        let before = self.text[..self.at].bytes().rev().take(200).find(|byte| *byte > b' ');
        let continues = self.is_script() && before.is_some_and(|byte| b"=+,([".contains(&byte));
        self.key = (!continues).then_some(self.words.len());
        self.is_leading = true;
        self.is_in_header = false;
    }

    /// Adds a literal of `length` bytes, or of all that are left.
    fn literal(&mut self, length: Option<usize>) {
        let span = self.at..length.map_or(self.text.len(), |length| self.at + length);
        self.at = span.end;
        self.words.push(Word { span, role: WordRole::Literal, is_outermost: false });
    }

    fn comment(&mut self, mark: &str) {
        self.at += mark.len() + usize::from(self.rest()[mark.len()..].starts_with(' '));
        self.literal(self.rest().find('\n'));
    }

    fn block_comment(&mut self) {
        self.at += "/*".len();
        let length = self.rest().find("*/");
        // Comments nest in a script.
        self.is_uncertain |= length.is_some_and(|length| self.rest()[..length].contains("/*"));
        self.literal(length);
        self.at += length.map_or(0, |_| "*/".len());
        self.key = self.key.map(|_| self.words.len());
    }

    fn quoted(&mut self, quote: u8) {
        let spans_lines = self.is_script() && quote != b'\'';
        let is_outermost = self.key == Some(self.words.len()) && self.is_at_top();
        let has_escapes = quote == b'"' || (self.is_script() && quote == b'\'');
        self.is_uncertain |= self.rest().as_bytes().starts_with(&[quote; 3]);
        self.at += 1;
        let mut is_escaped = false;
        let length = self.rest().bytes().position(|byte| {
            let ends = (byte == quote && !is_escaped) || (byte == b'\n' && !spans_lines);
            is_escaped = has_escapes && byte == b'\\' && !is_escaped;
            ends
        });
        let content = &self.rest()[..length.unwrap_or(0)];
        self.literal(length);
        if let Some(word) = self.words.last_mut() {
            word.is_outermost = is_outermost;
        }
        let is_closed = self.rest().as_bytes().first() == Some(&quote);
        self.at += usize::from(is_closed);
        let is_in_template = content.matches("${").count() > content.matches('}').count();
        self.is_uncertain |= !is_closed || (quote == b'`' && is_in_template);
        // The comma before a key may be missing.
        if self.is(Format::Json) && self.rest().starts_with(':') {
            self.key = Some(self.words.len() - 1);
        }
        if self.key.is_none() || !self.continues_key() {
            self.end_key();
        }
    }

    fn in_key(&mut self, byte: u8) {
        let rest = self.rest();
        let is_name = |c: char| c.is_ascii_alphanumeric() || "_-$".contains(c) || !c.is_ascii();
        let is_first = self.key == Some(self.words.len());
        let name = &rest[..rest.find(|c| !is_name(c)).unwrap_or(rest.len())];
        match byte {
            _ if is_first && (name == "-" || self.is_script() && KEYWORDS.contains(&name)) => {
                self.at += name.len();
            }
            _ if !name.is_empty() => {
                let is_outermost = is_first && self.is_at_top();
                let role = if is_first && self.is_leading {
                    WordRole::Doubtful
                } else {
                    WordRole::Literal
                };
                self.words.push(Word { span: self.at..self.at + name.len(), role, is_outermost });
                self.at += name.len();
                if self.is_script() || self.is_in_header {
                    self.confirm_key(true);
                }
                if !self.continues_key() {
                    self.end_key();
                }
            }
            b'.' if !is_first => self.at += 1,
            b'[' if is_first && self.is_leading && self.is(Format::Toml) => {
                self.at += 1;
                // Inside a list, this is either a list or the header after an unclosed one.
                self.is_uncertain |= self.depth > 0;
                self.has_header = true;
                self.is_in_header = true;
            }
            b']' if self.is_in_header => {
                self.confirm_key(true);
                self.end_key();
            }
            b'=' | b':' if !is_first => {
                let has_separator = match self.syntax {
                    Syntax::File(Format::Yaml) => rest.starts_with(": ") || rest.starts_with(":\n"),
                    Syntax::File(Format::Json) => byte == b':',
                    _ => byte == b'=' && !rest.starts_with("=="),
                };
                self.confirm_key(has_separator || self.is_script());
                self.at += 1;
                self.key = None;
                self.is_leading = false;
            }
            _ => self.end_key(),
        }
    }

    fn continues_key(&self) -> bool {
        self.rest().trim_start_matches(' ').starts_with(['=', ':', '.', ']'])
    }

    fn is_at_top(&self) -> bool {
        match self.syntax {
            Syntax::File(Format::Toml) => {
                let before = self.text[..self.at].trim_end_matches(' ');
                self.is_leading && (before.ends_with('[') || !self.has_header && self.depth == 0)
            }
            Syntax::File(Format::Yaml) => self.indent == 0,
            _ => self.depth == 1,
        }
    }

    /// Assigns roles to the parts of the current key. `has_separator` says whether the format's own
    /// separator follows it.
    fn confirm_key(&mut self, has_separator: bool) {
        let is_placed = self.is_script() || self.is_leading;
        let is_certain =
            has_separator && is_placed && !self.is_uncertain && self.map_depth.is_none();
        let first = self.key.unwrap_or(self.words.len());
        for word in &mut self.words[first..] {
            word.role = if is_certain { WordRole::Key } else { WordRole::Doubtful };
        }
    }

    /// Stops reading a key. What follows is treated as a value.
    fn end_key(&mut self) {
        self.key = None;
        self.is_leading = false;
        self.value_indent = Some(self.indent);
    }

    fn in_value(&mut self, byte: u8) {
        match byte {
            b'{' | b'[' | b'(' => self.depth += 1,
            b'}' | b']' | b')' => {
                self.depth = self.depth.saturating_sub(1);
                self.map_depth.take_if(|outside| *outside >= self.depth);
            }
            b',' => {}
            b';' if self.is_script() => {}
            _ => return self.bare(),
        }
        self.at += 1;
        let starts_entry = match byte {
            b',' => !self.is_script() || self.map_depth.is_some(),
            _ => b"{};".contains(&byte),
        };
        self.key = starts_entry.then_some(self.words.len());
    }

    /// A value with no quotes. Its punctuation is part of it.
    fn bare(&mut self) {
        let rest = self.rest().as_bytes();
        let stops: &[u8] = match self.syntax {
            Syntax::Script => b" \t\n\"'`;,(){}[]#/",
            _ if self.depth > 0 => b" \t\n,]}",
            _ => b" \t\n",
        };
        let length = 1 + rest[1..].iter().take_while(|byte| !stops.contains(byte)).count();
        let word = &rest[..length];
        self.is_uncertain |= self.is(Format::Yaml) && matches!(word[0], b'|' | b'>');
        self.value_indent = Some(self.indent);
        let is_operator = length <= 2 && word.iter().all(|byte| OPERATORS.contains(byte));
        if self.is_script() && (is_operator || word == b"$") {
            self.at += length;
        } else {
            self.literal(Some(length));
        }
    }
}
