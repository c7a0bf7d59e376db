//! JSON, with comments and trailing commas and nothing else loose.

use std::ops::Range;
use std::sync::Arc;

use enhance_engine::write::written_string;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{SourceText, Written};
use enhance_runtime::problem::Problem;
use enhance_runtime::value::{Number, Value};
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::tokens::Token;
use jsonc_parser::{ParseStringErrorKind, Scanner, ScannerOptions};

use super::builder::{BAD_ESCAPE, InputDocument, TableEntries, styled};
use crate::config::{Format, Limits};

const STRICT: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

pub(super) fn parse(source: &Arc<SourceText>, limits: &Limits) -> (Option<Item>, Vec<Problem>) {
    let document = InputDocument::new(Format::Json, source, limits);
    let mut parser = JsonParser { scanner: Scanner::new(source.text(), &STRICT), document };
    let content = parser.content().unwrap_or_else(|problem| {
        parser.document.report(|_| problem);
        None
    });
    (content, parser.document.into_problems())
}

struct JsonParser<'a> {
    scanner: Scanner<'a>,
    document: InputDocument<'a>,
}

impl<'a> JsonParser<'a> {
    fn content(&mut self) -> Result<Option<Item>, Problem> {
        let Some(first) = self.next()? else { return Ok(None) };
        let item = self.element(Some(first), 0)?;
        match self.next()? {
            None => Ok(Some(item)),
            Some(_) => Err(self.unexpected("there is more after the end of the document")),
        }
    }

    fn element(&mut self, first: Option<Token<'a>>, depth: usize) -> Result<Item, Problem> {
        let start = self.scanner.token_start();
        let data = self.value(first, depth)?;
        let written = self.written(&data);
        Ok(styled(data, written, self.document.place(start..self.scanner.token_end())))
    }

    /// How `data`, which has just been read, was written.
    fn written(&self, data: &Data) -> Written {
        match data {
            Data::Value(Value::String(decoded)) => {
                written_string(&self.document.source.text()[self.span()], decoded)
            }
            _ => Written::Plainly,
        }
    }

    fn value(&mut self, first: Option<Token<'a>>, depth: usize) -> Result<Data, Problem> {
        Ok(match first {
            Some(Token::OpenBrace | Token::OpenBracket) if depth > self.document.limits.depth => {
                return Err(self.document.too_deep(self.span()));
            }
            Some(Token::OpenBrace) => self.table(depth)?,
            Some(Token::OpenBracket) => self.list(depth)?,
            Some(Token::String(text)) => Data::Value(Value::String(text.into_owned())),
            Some(Token::Number(text)) => Data::Value(Number::spelled(text, text).into()),
            Some(Token::Boolean(flag)) => Data::Value(flag.into()),
            Some(Token::Null) => Data::Value(Value::Null),
            Some(Token::Word(word)) => {
                let what =
                    foreign_word(word).unwrap_or("expected a value; a string needs double quotes");
                return Err(self.unexpected(what));
            }
            _ => return Err(self.unexpected("expected a value")),
        })
    }

    fn table(&mut self, depth: usize) -> Result<Data, Problem> {
        let open = self.span();
        let mut entries = TableEntries::default();
        let mut token = self.next()?;
        loop {
            let key = match token {
                Some(Token::CloseBrace) => return Ok(Data::Table(entries.list)),
                Some(Token::String(key)) => key.into_owned(),
                None => return Err(self.document.syntax(open, "this `{` is never closed")),
                Some(_) => return Err(self.unexpected("expected a key in double quotes, or `}`")),
            };
            let key_span = self.span();
            if self.next()? != Some(Token::Colon) {
                return Err(self.unexpected("expected `:` after the key"));
            }
            let first = self.next()?;
            let data = self.value(first, depth + 1)?;
            let written = self.written(&data);
            let origin = self.document.entry(&key_span, self.scanner.token_end());
            let item = styled(data, written, origin);
            entries.insert(&key, &key_span, item, &mut self.document);
            token = match self.next()? {
                Some(Token::Comma) => self.next()?,
                end @ (Some(Token::CloseBrace) | None) => end,
                Some(_) => return Err(self.unexpected("expected `,` or `}`")),
            };
        }
    }

    fn list(&mut self, depth: usize) -> Result<Data, Problem> {
        let open = self.span();
        let mut elements = Vec::new();
        let mut token = self.next()?;
        loop {
            match token {
                Some(Token::CloseBracket) => return Ok(Data::List(elements)),
                None => return Err(self.document.syntax(open, "this `[` is never closed")),
                first => elements.push(self.element(first, depth + 1)?),
            }
            token = match self.next()? {
                Some(Token::Comma) => self.next()?,
                end @ (Some(Token::CloseBracket) | None) => end,
                Some(_) => return Err(self.unexpected("expected `,` or `]`")),
            };
        }
    }

    /// The next token that is not a comment. The scanner lets through any Unicode space between
    /// tokens and any character in a string, so both are checked here.
    fn next(&mut self) -> Result<Option<Token<'a>>, Problem> {
        let text = self.document.source.text();
        loop {
            let previous_end = self.scanner.token_end();
            let token = self.scanner.scan().map_err(|error| self.scan_problem(&error))?;
            let gap = &text[previous_end..self.scanner.token_start()];
            if let Some(offset) = gap.find(|c| !matches!(c, ' ' | '\t' | '\n')) {
                let at = previous_end + offset;
                let what = "this is an unusual space, such as a no-break space; type a plain one";
                return Err(self.document.syntax(at..at + 1, what));
            }
            match token {
                Some(Token::CommentLine(_) | Token::CommentBlock(_)) => {}
                Some(Token::String(_)) if text[self.span()].bytes().any(|byte| byte < b' ') => {
                    let what = "the text lacks its closing quote, or holds a line break or a \
                        control character that needs an escape such as `\\n`";
                    return Err(self.unexpected(what));
                }
                token => return Ok(token),
            }
        }
    }

    fn scan_problem(&self, error: &ParseError) -> Problem {
        let text = self.document.source.text();
        let token = text.get(self.scanner.token_start()..).unwrap_or_default();
        if let Some(what) = foreign_word(token) {
            let start = self.scanner.token_start();
            return self.document.syntax(start..start + 1, what);
        }
        let what = match error.kind() {
            ParseErrorKind::String(
                ParseStringErrorKind::InvalidEscape
                | ParseStringErrorKind::InvalidEscapeInDoubleQuoteString
                | ParseStringErrorKind::ExpectedFourHexDigits
                | ParseStringErrorKind::ExpectedTwoHexDigits,
            ) => BAD_ESCAPE.to_owned(),
            ParseErrorKind::String(ParseStringErrorKind::InvalidUnicodeEscapeSequence(_)) => {
                "the `\\u` escape is not a character".to_owned()
            }
            ParseErrorKind::UnexpectedToken => {
                "unexpected character; keys and strings need straight double quotes".to_owned()
            }
            kind => kind.to_string(),
        };
        self.document.syntax(error.range().start..error.range().end, &what)
    }

    fn span(&self) -> Range<usize> {
        self.scanner.token_start()..self.scanner.token_end()
    }

    fn unexpected(&self, what: &str) -> Problem {
        self.document.syntax(self.span(), what)
    }
}

/// The advice for `text` if it starts with a constant of another language, such as Python's `True`.
fn foreign_word(text: &str) -> Option<&'static str> {
    let text = text.trim_start_matches(['+', '-']);
    let word = text.split(|c: char| !c.is_alphanumeric()).next()?;
    match word.to_ascii_lowercase().as_str() {
        "true" | "false" => Some("write `true` or `false`, in lower case"),
        "null" | "none" | "nil" | "undefined" => Some("write `null`, in lower case, for no value"),
        "nan" | "inf" | "infinity" => Some("a number must be finite; write `null` for no value"),
        _ => None,
    }
}
