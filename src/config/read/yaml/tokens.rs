//! The YAML parser's events, for editing: with comments, and with aliases left as they are.

use std::ops::Range;

use granit_parser::{Event, Options, Parser, ScalarStyle};

pub(in crate::config) enum YamlToken {
    Scalar(String),
    /// The missing value after a key or a dash.
    Blank,
    Alias,
    ListStart,
    TableStart,
    End,
    Comment,
}

/// Each token with its span, or `None` if `text` does not parse.
pub(in crate::config) fn yaml_tokens(text: &str) -> Option<Vec<(YamlToken, Range<usize>)>> {
    let mut options = Options::default();
    options.emit_comments = true;
    let mut tokens = Vec::new();
    for step in Parser::new_from_str_with_options(text, options) {
        let (event, span) = step.ok()?;
        let token = match event {
            Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } => {
                YamlToken::Blank
            }
            Event::Scalar { value, .. } => YamlToken::Scalar(value.into_owned()),
            Event::Alias { .. } => YamlToken::Alias,
            Event::SequenceStart { .. } => YamlToken::ListStart,
            Event::MappingStart { .. } => YamlToken::TableStart,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => YamlToken::End,
            Event::Comment { .. } => YamlToken::Comment,
            _ => continue,
        };
        tokens.push((token, span.byte_range().unwrap_or_default()));
    }
    Some(tokens)
}
