use std::borrow::Cow;

use enhance_engine::write::{written_string, written_word};
use enhance_runtime::origin::Written;
use enhance_runtime::value::{Number, Value};
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::{ErrorSink, ParseError, Raw, Span};

use super::mistakes::{NOT_A_NUMBER, bare_value_mistake};

/// The value of a scalar. A number keeps its spelling, and a date is the text that was written.
#[inline]
pub(super) fn decode(raw: Raw<'_>, span: Span, errors: &mut dyn ErrorSink) -> (Value, Written) {
    match as_written(raw.as_str()) {
        Some(value) => (value, Written::Plainly),
        None => decode_any(raw, span, errors),
    }
}

/// Most scalars need no decoding: a string without escapes, or an integer without separators.
#[inline]
fn as_written(text: &str) -> Option<Value> {
    match text.as_bytes() {
        [b'"', content @ .., b'"'] => {
            let is_plain = |byte: &u8| IS_PLAIN_IN_STRING[usize::from(*byte)];
            content.iter().all(is_plain).then(|| text[1..text.len() - 1].into())
        }
        [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => text.parse::<i64>().ok().map(Value::from),
        _ => None,
    }
}

/// All bytes but control characters, the quote and the backslash.
const IS_PLAIN_IN_STRING: &[bool; 256] = &{
    let mut table = [false; 256];
    let mut byte = b' ' as usize;
    while byte < table.len() {
        table[byte] = !matches!(byte as u8, b'"' | b'\\' | 0x7f);
        byte += 1;
    }
    table
};

fn decode_any(raw: Raw<'_>, span: Span, errors: &mut dyn ErrorSink) -> (Value, Written) {
    let mut first_error: Option<ParseError> = None;
    let decoded = decode_valid(raw, span, &mut first_error);
    let Some(error) = first_error else { return decoded };
    errors.report_error(match bare_value_mistake(raw.as_str()) {
        Some(what) => ParseError::new(what).with_unexpected(span),
        None => error,
    });
    (Value::Null, Written::Plainly)
}

fn decode_valid(raw: Raw<'_>, span: Span, errors: &mut dyn ErrorSink) -> (Value, Written) {
    let mut text = Cow::Borrowed("");
    let kind = raw.decode_scalar(&mut text, errors);
    let mut reject = |what: String| {
        errors.report_error(ParseError::new(what).with_unexpected(span));
        Value::Null
    };
    let mut written = Written::Plainly;
    let value = match kind {
        ScalarKind::String => {
            // A string that is borrowed from the source had no escapes.
            if let Cow::Owned(unescaped) = &text {
                written = written_string(raw.as_str(), unescaped);
            }
            Value::String(text.into_owned())
        }
        ScalarKind::Boolean(flag) => Value::Bool(flag),
        ScalarKind::DateTime => match text.parse::<toml_datetime::Datetime>() {
            Ok(_) => Value::String(text.into_owned()),
            Err(error) => reject(format!("{error}; put it in quotes if it is a string")),
        },
        ScalarKind::Float if text.ends_with("inf") || text.ends_with("nan") => {
            written = written_word(&text);
            text.parse().unwrap_or(f64::NAN).into()
        }
        // The parser does not check what follows an integer's first `_`, as in `30_000ms`.
        ScalarKind::Integer(IntegerRadix::Dec)
            if !text.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            reject(NOT_A_NUMBER.to_owned())
        }
        ScalarKind::Float | ScalarKind::Integer(IntegerRadix::Dec) => {
            Number::spelled(text.strip_prefix('+').unwrap_or(&text), raw.as_str()).into()
        }
        ScalarKind::Integer(radix) => match u128::from_str_radix(&text, radix.value()) {
            Ok(integer) => Number::spelled(&integer.to_string(), raw.as_str()).into(),
            Err(_) => reject(format!("expected a {} of at most 128 bits", radix.description())),
        },
    };
    (value, written)
}
