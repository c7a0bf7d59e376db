//! TOML, built straight from the parser's events with no tree in between.

mod mistakes;
mod scalar;
mod tables;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::{SourceText, Written};
use enhance_runtime::problem::Problem;
use toml_parser::decoder::Encoding;
use toml_parser::lexer::TokenKind;
use toml_parser::parser::{EventReceiver, parse_document};
use toml_parser::{ErrorSink, ParseError, Raw, Span};

use self::mistakes::{range, span_of_error, syntax_problem};
use self::tables::{Header, KeyPart, TableId, Tables};
use super::builder::{InputDocument, styled};
use crate::config::{Format, Limits};

/// Tokens take several times the memory of their text, so they are parsed about this many at a time.
const BATCH: usize = 2048;

pub(super) fn parse(source: &Arc<SourceText>, limits: &Limits) -> (Option<Item>, Vec<Problem>) {
    let mut builder = TomlBuilder::new(InputDocument::new(Format::Toml, source, limits));
    let mut errors: Vec<ParseError> = Vec::new();
    let mut batch = Vec::new();
    let mut open_brackets = 0_usize;
    for token in toml_parser::Source::new(source.text()).lex() {
        batch.push(token);
        let ends_batch = match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                open_brackets += 1;
                // Certain to be too deep, so the rest need not be read. A header has two brackets.
                open_brackets > limits.depth.saturating_add(2) && batch.len() >= BATCH
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                open_brackets = open_brackets.saturating_sub(1);
                false
            }
            TokenKind::Newline => open_brackets == 0 && batch.len() >= BATCH,
            kind => kind == TokenKind::Eof,
        };
        if ends_batch {
            parse_document(&batch, &mut builder, &mut errors);
            batch.clear();
            if let Some(span) = builder.too_deep.take() {
                return (None, vec![builder.tables.document.too_deep(span)]);
            }
            if open_brackets > 0 {
                break;
            }
        }
    }
    let entries = builder.tables.take(Tables::ROOT);
    let mut document = builder.tables.document;
    // Further errors on a line are usually caused by the first.
    errors.dedup_by_key(|error| source.position(span_of_error(error).start).0);
    for error in &errors {
        document.report(|document| syntax_problem(document, error));
    }
    (Some(Data::Table(entries).at(document.place(0..0))), document.into_problems())
}

/// An array or an inline table that is not yet closed.
struct OpenValue {
    start: usize,
    /// Where its own entries' keys begin in [`TomlBuilder::keys`].
    first_key: usize,
    depth: usize,
    content: OpenContent,
}

enum OpenContent {
    List(Vec<Item>),
    Table(TableId),
}

struct TomlBuilder<'a> {
    tables: Tables<'a>,
    /// The table of the last header.
    section: TableId,
    header_start: usize,
    /// The dotted keys of the entries being read, outermost first.
    keys: Vec<KeyPart<'a>>,
    open: Vec<OpenValue>,
    too_deep: Option<Range<usize>>,
}

impl<'a> TomlBuilder<'a> {
    fn new(document: InputDocument<'a>) -> Self {
        let tables = Tables::new(document);
        Self {
            tables,
            section: Tables::ROOT,
            header_start: 0,
            keys: Vec::new(),
            open: Vec::new(),
            too_deep: None,
        }
    }

    fn raw(&self, span: Span, encoding: Option<Encoding>) -> Raw<'a> {
        let text = self.tables.document.source.text().get(range(span)).unwrap_or_default();
        Raw::new_unchecked(text, encoding, span)
    }

    /// The depth of the table or list that the next value goes into.
    fn depth(&self) -> usize {
        let (depth, first_key) = match self.open.last() {
            Some(open) => (open.depth, open.first_key),
            None => (self.tables.depth(self.section), 0),
        };
        depth + self.keys.len().saturating_sub(first_key + 1)
    }

    /// Returns whether parsing can continue. Records the first `span` that is nested too deeply.
    fn check_depth(&mut self, depth: usize, span: Span) -> bool {
        if depth > self.tables.document.limits.depth {
            self.too_deep.get_or_insert(range(span));
        }
        self.too_deep.is_none()
    }

    fn open_header(&mut self, span: Span) {
        self.keys.clear();
        self.open.clear();
        self.header_start = span.start();
        // The keys under a broken header must not clash with those above it.
        self.section = Tables::DISCARDED;
    }

    fn close_header(&mut self, header: Header, span: Span) {
        if self.too_deep.is_none() {
            let span = self.header_start..span.end();
            self.section =
                self.tables.open_section(header, &self.keys, span).unwrap_or(Tables::DISCARDED);
            self.check_depth(self.tables.depth(self.section), span_of(self.header_start));
        }
        self.keys.clear();
    }

    fn open_value(&mut self, content: OpenContent, span: Span) -> bool {
        let depth = self.depth() + 1;
        self.open.push(OpenValue {
            start: span.start(),
            first_key: self.keys.len(),
            depth,
            content,
        });
        self.check_depth(depth, span)
    }

    fn close_value(&mut self, span: Span) {
        let Some(open) = self.open.pop() else { return };
        self.keys.truncate(open.first_key);
        let data = match open.content {
            OpenContent::List(elements) => Data::List(elements),
            OpenContent::Table(table) => Data::Table(self.tables.take_inline(table)),
        };
        self.add(data, Written::Plainly, open.start..span.end());
    }

    #[inline(always)]
    fn add(&mut self, data: Data, written: Written, span: Range<usize>) {
        let (table, first_key) = match self.open.last_mut() {
            Some(OpenValue { content: OpenContent::List(elements), .. }) => {
                // Quicker than growing from nothing, and an empty list still allocates nothing.
                if elements.is_empty() {
                    *elements = Vec::with_capacity(4);
                }
                elements.push(styled(data, written, self.tables.document.place(span)));
                return;
            }
            Some(OpenValue { content: OpenContent::Table(table), first_key, .. }) => {
                (*table, *first_key)
            }
            None => (self.section, 0),
        };
        if self.too_deep.is_none() && table != Tables::DISCARDED {
            self.tables.insert(
                table,
                self.keys.get(first_key..).unwrap_or_default(),
                data,
                written,
                span.end,
            );
        }
        self.keys.truncate(first_key);
    }
}

fn span_of(bracket: usize) -> Span {
    Span::new_unchecked(bracket, bracket + 1)
}

impl EventReceiver for TomlBuilder<'_> {
    fn std_table_open(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.open_header(span);
    }

    fn std_table_close(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.close_header(Header::Table, span);
    }

    fn array_table_open(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.open_header(span);
    }

    fn array_table_close(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.close_header(Header::Element, span);
    }

    fn inline_table_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        let table = self.tables.open_inline();
        self.open_value(OpenContent::Table(table), span)
    }

    fn inline_table_close(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.close_value(span);
    }

    fn array_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        self.open_value(OpenContent::List(Vec::new()), span)
    }

    fn array_close(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.close_value(span);
    }

    fn simple_key(&mut self, span: Span, encoding: Option<Encoding>, errors: &mut dyn ErrorSink) {
        if self.too_deep.is_none() {
            let raw = self.raw(span, encoding);
            let mut name = Cow::Borrowed(raw.as_str());
            // Most keys are plain names, which need no decoding.
            if !is_element_name(&name) {
                name = Cow::Borrowed("");
                raw.decode_key(&mut name, errors);
            }
            self.keys.push(KeyPart { name, span: range(span) });
            // A key on its own is as deep as its table, which has been checked.
            if self.keys.len() > 1 {
                self.check_depth(self.depth(), span);
            }
        }
    }

    fn scalar(&mut self, span: Span, encoding: Option<Encoding>, errors: &mut dyn ErrorSink) {
        let (value, written) = scalar::decode(self.raw(span, encoding), span, errors);
        self.add(Data::Value(value), written, range(span));
    }

    fn comment(&mut self, span: Span, errors: &mut dyn ErrorSink) {
        self.raw(span, None).decode_comment(errors);
    }

    fn newline(&mut self, _: Span, _: &mut dyn ErrorSink) {
        if self.open.is_empty() {
            self.keys.clear();
        }
    }
}
