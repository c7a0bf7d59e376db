//! The types of YAML 1.2's core schema.

use enhance_engine::write::written_word;
use enhance_runtime::origin::Written;
use enhance_runtime::value::{Number, Value};

/// What a scalar's tag, or its quoting, says of its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// Plain and untagged, so the type is inferred from the text.
    Inferred,
    Text,
    Null,
    Bool,
    Integer,
    Float,
}

impl Tag {
    pub const NON_SPECIFIC: &str = "!";

    pub fn named(name: &str) -> Option<Self> {
        match name {
            "str" | Self::NON_SPECIFIC => Some(Self::Text),
            "null" => Some(Self::Null),
            "bool" => Some(Self::Bool),
            "int" => Some(Self::Integer),
            "float" => Some(Self::Float),
            _ => None,
        }
    }

    /// `None` where the text is not of the type that the tag demands.
    pub fn resolve(self, text: &str) -> Option<Value> {
        match self {
            Self::Inferred => {
                let typed = null(text)
                    .or_else(|| boolean(text))
                    .or_else(|| integer(text))
                    .or_else(|| float(text));
                typed.or_else(|| Some(text.into()))
            }
            Self::Text => Some(text.into()),
            Self::Null => null(text),
            Self::Bool => boolean(text),
            Self::Integer => integer(text),
            Self::Float => float(text),
        }
    }
}

/// What to record of a boolean or a number that is written as `text`.
pub(super) fn written(text: &str) -> Written {
    let (_, digits) = split_sign(text);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return written_word(text);
    }
    // `007` is the same in octal, and `089` is not octal at all.
    let differs_in_octal = digits.starts_with('0')
        && without_leading_zeros(digits).len() > 1
        && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'));
    if differs_in_octal { Written::LikeOctal } else { Written::Plainly }
}

fn null(text: &str) -> Option<Value> {
    matches!(text, "" | "~" | "null" | "Null" | "NULL").then_some(Value::Null)
}

fn boolean(text: &str) -> Option<Value> {
    match text {
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        _ => None,
    }
}

fn integer(text: &str) -> Option<Value> {
    let in_radix = |prefix, radix| {
        let digits = text.strip_prefix(prefix).filter(|digits: &&str| !digits.starts_with('+'))?;
        u128::from_str_radix(digits, radix).ok().map(|integer| integer.to_string())
    };
    let (sign, digits) = split_sign(text);
    let decimal = if !digits.is_empty() && all_digits(digits) {
        format!("{sign}{}", without_leading_zeros(digits))
    } else {
        in_radix("0x", 16).or_else(|| in_radix("0o", 8))?
    };
    Some(Number::spelled(&decimal, text).into())
}

fn float(text: &str) -> Option<Value> {
    let (sign, rest) = split_sign(text);
    if matches!(text, ".nan" | ".NaN" | ".NAN") {
        return Some(f64::NAN.into());
    }
    if matches!(rest, ".inf" | ".Inf" | ".INF") {
        return Some(if sign.is_empty() { f64::INFINITY } else { f64::NEG_INFINITY }.into());
    }
    let (mantissa, exponent) = rest.split_at(rest.find(['e', 'E']).unwrap_or(rest.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let has_digits =
        !(whole.is_empty() && fraction.is_empty()) && all_digits(whole) && all_digits(fraction);
    let power = exponent.get(1..).map(|power| split_sign(power).1);
    if !has_digits || power.is_some_and(|power| power.is_empty() || !all_digits(power)) {
        return None;
    }
    let fraction = if fraction.is_empty() { "0" } else { fraction };
    let decimal = format!("{sign}{}.{fraction}{exponent}", without_leading_zeros(whole));
    Some(Number::spelled(&decimal, text).into())
}

/// The sign as JSON writes it, and the rest.
fn split_sign(text: &str) -> (&str, &str) {
    match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_leading_zeros(digits: &str) -> &str {
    match digits.trim_start_matches('0') {
        "" => "0",
        rest => rest,
    }
}
