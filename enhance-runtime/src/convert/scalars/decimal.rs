//! The one grammar of numbers in text, which every numeric type shares.

use crate::conversion::{Conversion, Leniency, Raw, Rejection};
use crate::problem::ProblemKind;

/// Decimal text, split into its parts. No arithmetic is done, so any size is cheap.
#[derive(Clone, Copy)]
pub(super) struct Decimal<'a> {
    /// The whole number, trimmed.
    pub text: &'a str,
    pub is_negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
}

impl<'a> Decimal<'a> {
    /// The digits of a spelled number, or of text where `leniency` lets text be parsed.
    pub fn of(raw: Raw<'a>, leniency: Leniency) -> Result<Self, Rejection> {
        match raw {
            Raw::Spelled(spelled) => Self::parse(&spelled.decimal),
            Raw::Text(text) if leniency >= Leniency::ParseText => Self::parse(text),
            _ => Err(Rejection::WrongKind),
        }
    }

    /// Reads a sign, digits with at most one point, and an exponent.
    pub fn parse(text: &'a str) -> Result<Self, Rejection> {
        let text = text.trim();
        Self::split(text).ok_or_else(|| not_decimal(text))
    }

    fn split(text: &'a str) -> Option<Self> {
        let (is_negative, rest) = split_sign(text);
        let (whole, rest) = split_digits(rest);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        let exponent = match rest {
            "" => 0,
            _ => parse_exponent(rest.strip_prefix(['e', 'E'])?)?,
        };
        let has_digits = !whole.is_empty() || !fraction.is_empty();
        has_digits.then_some(Self { text, is_negative, whole, fraction, exponent })
    }

    /// The value of each digit, without the point.
    pub fn digits(&self) -> impl DoubleEndedIterator<Item = u8> {
        self.whole.bytes().chain(self.fraction.bytes()).map(|digit| digit - b'0')
    }

    /// The power of ten that the last digit stands for.
    pub fn last_power(&self) -> i64 {
        self.exponent.saturating_sub(self.fraction.len() as i64)
    }

    pub fn is_zero(&self) -> bool {
        self.digits().all(|digit| digit == 0)
    }

    /// Warns of an integer such as `10.000`, which in many countries means ten thousand.
    pub fn warn_of_thousands(&self, conversion: &mut Conversion<'_>) {
        if self.text.ends_with(".000") && self.whole.len() <= 3 && !self.is_zero() {
            let warning =
                "the point is read as a decimal mark; write thousands without a separator";
            conversion.warning = Some((ProblemKind::Ambiguous, warning.to_owned()));
        }
    }

    /// Warns of a string such as `0644`, which a shell reads as octal. `007` and `09` are clear.
    pub fn warn_of_octal(&self, conversion: &mut Conversion<'_>) {
        let octal = self.text.strip_prefix('0').map(|digits| u128::from_str_radix(digits, 8));
        if matches!(octal, Some(Ok(8..))) {
            let warning = "a number with a leading zero is read as decimal; remove the zero, or for octal use `0o` and no quotes";
            conversion.warning = Some((ProblemKind::Ambiguous, warning.to_owned()));
        }
    }

    /// An integer's magnitude, as its leading digits and the number of zeros that follow them.
    pub fn integer_digits(&self) -> Result<(impl Iterator<Item = u8>, u64), Rejection> {
        let length = self.whole.len() + self.fraction.len();
        let trailing = self.digits().rev().take_while(|digit| *digit == 0).count();
        let zeros =
            if trailing == length { 0 } else { self.last_power().saturating_add(trailing as i64) };
        let zeros = u64::try_from(zeros).map_err(|_| fractional())?;
        Ok((self.digits().take(length - trailing), zeros))
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Saturates, since an exponent that large is out of every range anyway.
fn parse_exponent(text: &str) -> Option<i64> {
    let (is_negative, rest) = split_sign(text);
    let (digits, rest) = split_digits(rest);
    if digits.is_empty() || !rest.is_empty() {
        return None;
    }
    let magnitude = digits.parse().unwrap_or(i64::MAX);
    Some(if is_negative { -magnitude } else { magnitude })
}

#[cold]
fn not_decimal(text: &str) -> Rejection {
    let is_separator = |c| matches!(c, '_' | ',' | '\'' | ' ');
    Rejection::because(if text.is_empty() {
        "it is empty"
    } else if Decimal::split(&text.replace(is_separator, "")).is_some() {
        "a number in a string has no separators, and its decimal mark is a point"
    } else {
        "it is not a decimal number"
    })
}

/// Passes a float that is neither infinite nor NaN.
pub(super) fn finite(float: f64) -> Result<f64, Rejection> {
    if float.is_finite() { Ok(float) } else { Err(Rejection::because("it is not finite")) }
}

/// Passes a float that is exactly an integer.
pub(super) fn integral(float: f64) -> Result<f64, Rejection> {
    if finite(float)?.fract() == 0.0 { Ok(float) } else { Err(fractional()) }
}

fn fractional() -> Rejection {
    Rejection::because("it is not a whole number")
}

pub(super) fn out_of_range() -> Rejection {
    Rejection::because("it is out of range")
}
