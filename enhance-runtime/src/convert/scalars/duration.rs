//! `Duration`, written as `1h 30m`.
//!
//! `humantime` is given one term at a time. Given the whole text it reads `1 30m` as 130 minutes,
//! and can panic on a sum that overflows.

use std::time::Duration;

use super::decimal::out_of_range;
use crate::conversion::{Conversion, Raw, Rejection};
use crate::convert::Notation;
use crate::field::role::{self, form};
use crate::schema::ScalarKind;
use crate::value::Value;

const NO_UNIT: &str = "a number needs a unit, such as `s`, `m` or `h`";

/// The units that an export uses, in nanoseconds. Months and years have no exact length.
const EXACT_UNITS: [(&str, u128); 7] = [
    ("d", 86_400_000_000_000),
    ("h", 3_600_000_000_000),
    ("m", 60_000_000_000),
    ("s", 1_000_000_000),
    ("ms", 1_000_000),
    ("us", 1_000),
    ("ns", 1),
];

fn parse_terms(text: &str) -> Result<Duration, Rejection> {
    match text {
        "" => return Err(Rejection::because("it is empty")),
        "0" => return Ok(Duration::ZERO),
        _ if text.starts_with('-') => return Err(Rejection::because("it is negative")),
        _ => {}
    }
    let mut total = Duration::ZERO;
    let mut rest = text;
    while !rest.is_empty() {
        let (term, after) = parse_term(rest)?;
        total = total.checked_add(term).ok_or_else(out_of_range)?;
        rest = after.trim_start();
    }
    Ok(total)
}

/// Reads one number and its unit, and returns what follows them.
fn parse_term(text: &str) -> Result<(Duration, &str), Rejection> {
    let malformed = || Rejection::because("it is not made of numbers and units");
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    if after_number.len() == text.len() {
        return Err(malformed());
    }
    let from_unit = after_number.trim_start();
    let rest = from_unit.trim_start_matches(char::is_alphabetic);
    match &from_unit[..from_unit.len() - rest.len()] {
        "" if after_number.starts_with(',') => {
            return Err(Rejection::because("use a point for the decimal mark, as in `1.5h`"));
        }
        "" => return Err(Rejection::because(NO_UNIT)),
        "M" => {
            return Err(Rejection::because(
                "a capital M is ambiguous; write `m` for minutes, or `months`",
            ));
        }
        _ => {}
    }
    match humantime::parse_duration(&text[..text.len() - rest.len()]) {
        Ok(term) => Ok((term, rest)),
        Err(humantime::DurationError::UnknownUnit { .. }) => Err(Rejection::because(
            "the units are `ns`, `us`, `ms`, `s`, `m`, `h`, `d`, `w`, `months` and `y`",
        )),
        Err(humantime::DurationError::NumberOverflow) => {
            Err(Rejection::because("it is too large, or too fine for its unit"))
        }
        Err(_) => Err(malformed()),
    }
}

impl Notation for Duration {
    type Target = Self;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Text(text) => parse_terms(text.trim()),
            Raw::Integer(_) | Raw::Float(_) | Raw::Spelled(_) => Err(Rejection::because(NO_UNIT)),
            _ => Err(Rejection::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        let mut left = value.as_nanos();
        let mut terms = Vec::new();
        for (unit, length) in EXACT_UNITS {
            if left >= length {
                terms.push(format!("{}{unit}", left / length));
                left %= length;
            }
        }
        if terms.is_empty() { "0s".into() } else { terms.join(" ").into() }
    }
}

scalar_field!(Duration, role::Scalar<Self, form::AlwaysText>, ScalarKind::Duration, Self::ZERO);
typed_argument!(Duration);
