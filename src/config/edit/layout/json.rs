//! The layout of JSON with comments.

use std::ops::Range;

use enhance_runtime::path::Segment;
use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::tree::{TextEntry, TextForm, TextLayout, TextValue};

pub(super) fn layout(text: &str) -> Option<TextLayout> {
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    let mut tokens = Vec::new();
    let mut comments = Vec::new();
    while let Some(token) = scanner.scan().ok()? {
        let span = scanner.token_start()..scanner.token_end();
        match token {
            Token::CommentLine(_) | Token::CommentBlock(_) => comments.push(span),
            Token::Comma | Token::Colon => {}
            token => tokens.push((token, span)),
        }
    }
    let mut tokens = tokens.into_iter();
    let root = match tokens.next() {
        Some(first) => value(first, &mut tokens)?,
        None => TextValue::leaf(TextForm::Scalar, text.len()..text.len()),
    };
    Some(TextLayout { root, comments })
}

fn value<'a>(
    (first, span): (Token<'a>, Range<usize>),
    tokens: &mut impl Iterator<Item = (Token<'a>, Range<usize>)>,
) -> Option<TextValue> {
    if !matches!(first, Token::OpenBrace | Token::OpenBracket) {
        return Some(TextValue::leaf(TextForm::Scalar, span));
    }
    let mut entries = Vec::new();
    loop {
        let (token, token_span) = tokens.next()?;
        let start = token_span.start;
        let (segment, first_of_value) = match token {
            Token::CloseBrace | Token::CloseBracket => {
                let span = span.start..token_span.end;
                return Some(TextValue { span, form: TextForm::Bracketed, entries });
            }
            Token::String(key) if first == Token::OpenBrace => {
                (Segment::Key(key.into_owned()), tokens.next()?)
            }
            token => (Segment::Index(entries.len()), (token, token_span)),
        };
        entries.push(TextEntry::new(vec![segment], start, value(first_of_value, tokens)?));
    }
}
