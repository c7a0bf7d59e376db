//! The layout of TOML. Only the spans of `toml_edit` are used, because writing its document back
//! would regroup dotted keys.

use std::ops::Range;

use enhance_runtime::path::Segment;
use toml_edit::{Document, Item, Key, Table, Value};
use toml_parser::lexer::TokenKind;

use super::tree::{TextEntry, TextForm, TextLayout, TextValue};

type TomlToken = (TokenKind, Range<usize>);

pub(super) fn layout(text: &str) -> Option<TextLayout> {
    let lexer = toml_parser::Source::new(text).lex();
    let tokens: Vec<TomlToken> = lexer
        .filter(|token| token.kind() != TokenKind::Whitespace)
        .map(|token| (token.kind(), token.span().start()..token.span().end()))
        .collect();
    let document = Document::parse(without_large_integers(text, &tokens)).ok()?;
    let mut entries = entries_of(document.as_table().get_values(), &tokens)?;
    add_sections(document.as_table(), &[], &tokens, &mut entries)?;
    entries.sort_by_key(|entry| entry.start);
    let comments = tokens.into_iter().filter(|(kind, _)| *kind == TokenKind::Comment);
    Some(TextLayout {
        root: TextValue { span: 0..0, form: TextForm::Section, entries },
        comments: comments.map(|(_, span)| span).collect(),
    })
}

/// We read integers of any size, and `toml_edit` only an `i64`. It gets a string of the same length.
fn without_large_integers(text: &str, tokens: &[TomlToken]) -> String {
    let mut copy = text.to_owned();
    for (position, (kind, span)) in tokens.iter().enumerate() {
        let is = |at: usize, wanted| tokens.get(at).is_some_and(|(kind, _)| *kind == wanted);
        let is_whole_value = !is(position.wrapping_sub(1), TokenKind::Dot)
            && !is(position + 1, TokenKind::Dot)
            && !is(position + 1, TokenKind::Equals);
        if *kind == TokenKind::Atom && is_whole_value && is_large_integer(&text[span.clone()]) {
            copy.replace_range(span.clone(), &format!("'{}'", "0".repeat(span.len() - 2)));
        }
    }
    copy
}

fn is_large_integer(word: &str) -> bool {
    let word = word.replace('_', "");
    let (digits, radix) = match word.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (word.as_str(), 10),
    };
    i64::from_str_radix(digits, radix).is_err_and(|error| {
        use std::num::IntErrorKind::{NegOverflow, PosOverflow};
        matches!(error.kind(), PosOverflow | NegOverflow)
    })
}

/// Adds the tables below `table` that have a header.
fn add_sections(
    table: &Table,
    path: &[Segment],
    tokens: &[TomlToken],
    sections: &mut Vec<TextEntry>,
) -> Option<()> {
    for (key, item) in table.iter() {
        let path = [path, &[Segment::Key(key.to_owned())]].concat();
        let tables: Vec<_> = match item {
            Item::Table(table) => vec![(path, table)],
            Item::ArrayOfTables(tables) => {
                let at = |position| [&path[..], &[Segment::Index(position)]].concat();
                tables.iter().enumerate().map(|(position, table)| (at(position), table)).collect()
            }
            _ => Vec::new(),
        };
        for (path, table) in tables {
            add_sections(table, &path, tokens, sections)?;
            if !table.is_implicit() && !table.is_dotted() {
                let span = table.span()?;
                let entries = entries_of(table.get_values(), tokens)?;
                let value = TextValue { span: span.clone(), form: TextForm::Section, entries };
                sections.push(TextEntry::new(path, span.start, value));
            }
        }
    }
    Some(())
}

fn entries_of(values: Vec<(Vec<&Key>, &Value)>, tokens: &[TomlToken]) -> Option<Vec<TextEntry>> {
    let mut entries = Vec::new();
    for (keys, value) in values {
        // Only the last part of a dotted key has a span of its own. Each other part is two tokens.
        let last_part = keys.last()?.span()?.start;
        let position = tokens.partition_point(|(_, span)| span.start < last_part);
        let (_, first_part) = tokens.get(position.checked_sub(2 * (keys.len() - 1))?)?;
        let path = keys.iter().map(|key| Segment::Key(key.get().to_owned())).collect();
        entries.push(TextEntry::new(path, first_part.start, value_of(value, tokens)?));
    }
    entries.sort_by_key(|entry| entry.start);
    Some(entries)
}

fn value_of(value: &Value, tokens: &[TomlToken]) -> Option<TextValue> {
    let entries = match value {
        Value::InlineTable(table) => entries_of(table.get_values(), tokens)?,
        Value::Array(elements) => {
            let entry = |(position, element)| {
                let value = value_of(element, tokens)?;
                Some(TextEntry::new(vec![Segment::Index(position)], value.span.start, value))
            };
            elements.iter().enumerate().map(entry).collect::<Option<_>>()?
        }
        _ => return Some(TextValue::leaf(TextForm::Scalar, value.span()?)),
    };
    Some(TextValue { span: value.span()?, form: TextForm::Bracketed, entries })
}
