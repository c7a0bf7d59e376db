//! Keys and one-line values in each format. Values must have passed `check`.

use std::borrow::Cow;

use enhance_runtime::value::{Number, NumberRepr, Value};
use enhance_runtime::wording::is_bidi_control;

use crate::config::Format;

/// A key, in quotes where the format needs them.
pub(crate) fn key(format: Format, key: &str) -> Cow<'_, str> {
    let is_bare = match format {
        Format::Toml => {
            !key.is_empty()
                && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
        }
        Format::Json => false,
        Format::Yaml => is_plain_in_yaml(key),
    };
    if is_bare { key.into() } else { quoted(key).into() }
}

/// A value on one line. In TOML a null is `{}`, which clears an optional scalar.
pub(crate) fn inline(format: Format, value: &Value) -> String {
    match value {
        Value::Bool(flag) => flag.to_string(),
        Value::Number(value) => number(format, value),
        Value::String(_) | Value::Path(_) => match value.to_string() {
            text if format == Format::Yaml && is_plain_in_yaml(&text) => text,
            text => quoted(&text),
        },
        Value::List(elements) => {
            let elements: Vec<_> = elements.iter().map(|element| inline(format, element)).collect();
            format!("[{}]", elements.join(", "))
        }
        Value::Map(map) if map.is_empty() => "{}".to_owned(),
        Value::Map(map) => {
            let separator = if format == Format::Toml { " = " } else { ": " };
            let entry = |(name, part): (&String, _)| {
                format!("{}{separator}{}", key(format, name), inline(format, part))
            };
            format!("{{ {} }}", map.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        _ if format == Format::Toml => "{}".to_owned(),
        _ => "null".to_owned(),
    }
}

/// The float, if it is infinite or not a number.
pub(super) fn non_finite(number: &Number) -> Option<f64> {
    match number.repr() {
        NumberRepr::Float(float) if !float.is_finite() => Some(*float),
        _ => None,
    }
}

fn number(format: Format, number: &Number) -> String {
    if let Some(float) = non_finite(number) {
        let sign = if float < 0.0 { "-" } else { "" };
        let point = if format == Format::Yaml { "." } else { "" };
        return format!("{sign}{point}{}", if float.is_nan() { "nan" } else { "inf" });
    }
    let decimal = number.decimal();
    match decimal.split_once(['e', 'E']) {
        // YAML 1.1 takes a float with no point, or no sign on its exponent, for text.
        Some((mantissa, exponent)) if format == Format::Yaml => {
            let point = if mantissa.contains('.') { "" } else { ".0" };
            let sign = if exponent.starts_with(['+', '-']) { "" } else { "+" };
            format!("{mantissa}{point}e{sign}{exponent}")
        }
        _ => decimal.into_owned(),
    }
}

/// Text in double quotes, with only the escapes that all three formats share.
fn quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            // YAML 1.1 breaks lines at the two separators, and no YAML allows the last two.
            _ if c.is_control()
                || is_bidi_control(c)
                || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}') =>
            {
                quoted.push_str(&format!("\\u{:04X}", u32::from(c)));
            }
            _ => quoted.push(c),
        }
    }
    quoted.push('"');
    quoted
}

/// Whether YAML 1.1 and 1.2 both read `text` as itself with no quotes. Every number and date
/// starts with something other than a letter, which leaves only a few words.
fn is_plain_in_yaml(text: &str) -> bool {
    const TYPED: [&str; 9] = ["true", "false", "yes", "no", "on", "off", "y", "n", "null"];
    text.starts_with(|c: char| c.is_alphabetic() || c == '/')
        && text.chars().all(|c| c.is_alphanumeric() || " _-./".contains(c))
        && !text.ends_with(' ')
        && !TYPED.iter().any(|word| text.eq_ignore_ascii_case(word))
}
