//! Numbers of any size.

use std::borrow::Cow;
use std::fmt;

/// A number of any size. One that came from a file keeps its spelling, so `1.10` can become the
/// text `"1.10"`.
#[derive(Clone)]
pub struct Number(NumberRepr);

/// How a [`Number`] is held.
#[derive(Clone)]
pub enum NumberRepr {
    /// An integer that is spelled in the usual way.
    Integer(i64),
    /// A float that is spelled in the usual way, or is not finite.
    Float(f64),
    /// Any other number.
    Spelled(Box<Spelled>),
}

/// A number that neither `i64` nor `f64` would print back as it was written.
#[derive(Clone)]
pub struct Spelled {
    /// Decimal text that JSON's grammar accepts.
    pub decimal: Box<str>,
    /// What the file said, such as `0xFF` or `1_000`.
    pub spelling: Box<str>,
}

/// Below this, an `f64` holds every integer exactly.
const EXACT_FLOATS: f64 = 9_007_199_254_740_992.0;

impl Number {
    /// A number written as `spelling`, whose value is `decimal` in JSON's grammar.
    #[doc(hidden)]
    pub fn spelled(decimal: &str, spelling: &str) -> Self {
        if decimal == spelling && decimal != "-0" {
            if let Ok(integer) = decimal.parse() {
                return Self(NumberRepr::Integer(integer));
            }
            if let Some(float) = float_that_prints_as(decimal) {
                return Self(NumberRepr::Float(float));
            }
        }
        let spelled = Spelled { decimal: decimal.into(), spelling: spelling.into() };
        Self(NumberRepr::Spelled(Box::new(spelled)))
    }

    #[doc(hidden)]
    #[inline]
    pub fn repr(&self) -> &NumberRepr {
        &self.0
    }

    /// Whether the number is written with no point and no exponent.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            NumberRepr::Integer(_) => true,
            NumberRepr::Float(_) => false,
            NumberRepr::Spelled(spelled) => !spelled.decimal.contains(['.', 'e', 'E']),
        }
    }

    /// The integer, if this is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        match &self.0 {
            NumberRepr::Integer(integer) => Some(*integer),
            NumberRepr::Float(_) => None,
            NumberRepr::Spelled(spelled) => spelled.decimal.parse().ok(),
        }
    }

    /// The integer, if this is one that fits.
    pub fn as_u64(&self) -> Option<u64> {
        match &self.0 {
            NumberRepr::Spelled(spelled) => spelled.decimal.parse().ok(),
            _ => self.as_i64()?.try_into().ok(),
        }
    }

    /// The nearest float.
    pub fn as_f64(&self) -> f64 {
        match &self.0 {
            NumberRepr::Integer(integer) => *integer as f64,
            NumberRepr::Float(float) => *float,
            NumberRepr::Spelled(spelled) => spelled.decimal.parse().unwrap_or(f64::NAN),
        }
    }

    /// The value in decimal, with nothing lost. A float that is not finite gives `inf`, `-inf`
    /// or `NaN`.
    pub fn decimal(&self) -> Cow<'_, str> {
        match &self.0 {
            NumberRepr::Spelled(spelled) => Cow::Borrowed(&spelled.decimal),
            _ => Cow::Owned(self.to_string()),
        }
    }
}

fn float_that_prints_as(decimal: &str) -> Option<f64> {
    let float: f64 = decimal.parse().ok()?;
    let plain =
        float.abs() < EXACT_FLOATS && !decimal.bytes().any(|byte| matches!(byte, b'e' | b'E'));
    (plain && (surely_prints_back(decimal, float) || format!("{float:?}") == decimal))
        .then_some(float)
}

/// Spares most floats the cost of printing: `f64` gives back any 15 digits, and prints them
/// without an exponent from 0.0001 up.
fn surely_prints_back(decimal: &str, float: f64) -> bool {
    let digits = decimal.strip_prefix('-').unwrap_or(decimal).as_bytes();
    matches!(digits, [b'1'..=b'9', ..] | [b'0', b'.', ..])
        && matches!(digits, [.., b'1'..=b'9'] | [.., b'.', b'0'])
        && digits.contains(&b'.')
        && digits.len() <= f64::DIGITS as usize + 1
        && float.abs() >= 1e-4
}

/// Integers compare exactly and floats as `f64`; an integer never equals a float.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (self.is_integer(), other.is_integer()) {
            (true, true) => match (self.as_i64(), other.as_i64()) {
                (None, None) => self.decimal() == other.decimal(),
                (a, b) => a == b,
            },
            (false, false) => self.as_f64() == other.as_f64(),
            _ => false,
        }
    }
}

/// Writes the number as it was spelled.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            NumberRepr::Integer(integer) => integer.fmt(f),
            NumberRepr::Float(float) => fmt::Debug::fmt(float, f),
            NumberRepr::Spelled(spelled) => spelled.spelling.fmt(f),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(integer: $integer) -> Self {
                match TryInto::<i64>::try_into(integer).ok() {
                    Some(small) => Self(NumberRepr::Integer(small)),
                    None => wide_integer(&integer),
                }
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cold]
fn wide_integer(integer: &dyn fmt::Display) -> Number {
    let decimal: Box<str> = integer.to_string().into();
    Number(NumberRepr::Spelled(Box::new(Spelled { spelling: decimal.clone(), decimal })))
}

impl From<f64> for Number {
    fn from(float: f64) -> Self {
        Self(NumberRepr::Float(float))
    }
}

/// Goes through the shortest text, so that `0.1_f32` is `0.1` and not `0.10000000149011612`.
impl From<f32> for Number {
    fn from(float: f32) -> Self {
        use std::io::Write;

        let mut text = std::io::Cursor::new([0_u8; 32]);
        let shortest = write!(text, "{float:e}")
            .ok()
            .and_then(|()| str::from_utf8(&text.get_ref()[..text.position() as usize]).ok())
            .and_then(|text| text.parse::<f64>().ok())
            .filter(|wide| *wide as f32 == float && wide.abs() < f64::from(1 << 24));
        Self::from(shortest.unwrap_or(f64::from(float)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_for_floats_agrees_with_printing() {
        let wholes = ["0", "-0", "00", "1", "-7", "10", "+3", "99999999999999", "123456789012345"];
        let fractions = ["", "0", "00", "1", "10", "0001", "00009", "3", "12345678901234"];
        let pairs = wholes.iter().flat_map(|whole| fractions.map(|fraction| (whole, fraction)));
        for (whole, fraction) in pairs {
            let decimal = format!("{whole}.{fraction}");
            let prints_back = format!("{:?}", decimal.parse::<f64>().unwrap()) == decimal;
            assert_eq!(float_that_prints_as(&decimal).is_some(), prints_back, "{decimal}");
        }
    }
}
