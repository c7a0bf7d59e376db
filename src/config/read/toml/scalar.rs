use std::borrow::Cow;

use enhance_runtime::value::{Number, Value};
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::{ErrorSink, ParseError, Raw, Span};

/// The value of a scalar. A number keeps its spelling, and a date is the text that was written.
pub(super) fn decode(raw: Raw<'_>, span: Span, errors: &mut dyn ErrorSink) -> Value {
    let mut text = Cow::Borrowed("");
    let kind = raw.decode_scalar(&mut text, errors);
    let mut reject = |what: String| {
        errors.report_error(ParseError::new(what).with_unexpected(span));
        Value::Null
    };
    match kind {
        ScalarKind::String => Value::String(text.into_owned()),
        ScalarKind::Boolean(flag) => Value::Bool(flag),
        ScalarKind::DateTime => match text.parse::<toml_datetime::Datetime>() {
            Ok(_) => Value::String(text.into_owned()),
            Err(error) => reject(error.to_string()),
        },
        ScalarKind::Float if text.ends_with("inf") || text.ends_with("nan") => {
            text.parse().unwrap_or(f64::NAN).into()
        }
        ScalarKind::Float | ScalarKind::Integer(IntegerRadix::Dec) => {
            Number::spelled(text.strip_prefix('+').unwrap_or(&text), raw.as_str()).into()
        }
        ScalarKind::Integer(radix) => match u128::from_str_radix(&text, radix.value()) {
            Ok(integer) => Number::spelled(&integer.to_string(), raw.as_str()).into(),
            Err(_) => reject(format!("expected a {} of at most 128 bits", radix.description())),
        },
    }
}
