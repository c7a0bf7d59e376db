//! Integers and decimals of any size. They take text however strict the owner is, because text is
//! the only form in which every file format can hold them.

use bigdecimal::num_bigint::{BigInt, BigUint, Sign};
use bigdecimal::{BigDecimal, ToPrimitive};

use super::decimal::{Decimal, finite, integral};
use crate::conversion::{Conversion, Leniency, Raw, Rejection};
use crate::convert::Notation;
use crate::field::role::{self, form};
use crate::schema::ScalarKind;
use crate::value::Value;

/// On each side of the point. Without a bound, `1e1000000000` would take gigabytes.
const MOST_DIGITS: u64 = 100_000;
/// A decimal that would start with more zeros is exported with an exponent.
const MOST_LEADING_ZEROS: u64 = 20;

fn check_length(digits: u64) -> Result<(), Rejection> {
    if digits <= MOST_DIGITS {
        return Ok(());
    }
    Err(Rejection::because(format!("written out in full it has more than {MOST_DIGITS} digits")))
}

fn significant(digits: impl Iterator<Item = u8>) -> Vec<u8> {
    digits.skip_while(|digit| *digit == 0).collect()
}

fn signed(digits: &[u8], is_negative: bool) -> BigInt {
    let sign = if is_negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_radix_be(sign, digits, 10).expect("decimal digits are below ten")
}

fn big_integer(decimal: Decimal<'_>) -> Result<BigInt, Rejection> {
    let (digits, zeros) = decimal.integer_digits()?;
    let digits = significant(digits);
    check_length(zeros.saturating_add(digits.len() as u64))?;
    Ok(signed(&digits, decimal.is_negative) * BigInt::from(10).pow(zeros as u32))
}

fn big_decimal(decimal: Decimal<'_>) -> Result<BigDecimal, Rejection> {
    let digits = significant(decimal.digits());
    let scale = decimal.last_power().saturating_neg();
    let before_point = (digits.len() as i64).saturating_sub(scale);
    check_length(before_point.max(scale).unsigned_abs())?;
    Ok(BigDecimal::new(signed(&digits, decimal.is_negative), scale))
}

fn export_integer(value: &(impl ToPrimitive + ToString)) -> Value {
    value.to_i64().map_or_else(|| Value::String(value.to_string()), Value::from)
}

impl Notation for BigInt {
    type Target = Self;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Integer(integer) => Ok(integer.into()),
            Raw::Float(float) => big_integer(Decimal::parse(&format!("{:.0}", integral(float)?))?),
            _ => big_integer(Decimal::of(raw, Leniency::ParseText)?),
        }
    }

    fn export(value: &Self) -> Value {
        export_integer(value)
    }
}

impl Notation for BigUint {
    type Target = Self;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
        <BigInt as Notation>::parse(raw, conversion)?
            .try_into()
            .map_err(|_| Rejection::because("it is negative"))
    }

    fn export(value: &Self) -> Value {
        export_integer(value)
    }
}

impl Notation for BigDecimal {
    type Target = Self;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Integer(integer) => Ok(integer.into()),
            // The shortest text is what was written: 0.1, and not the binary fraction nearest to it.
            Raw::Float(float) => big_decimal(Decimal::parse(&format!("{:?}", finite(float)?))?),
            _ => big_decimal(Decimal::of(raw, Leniency::ParseText)?),
        }
    }

    /// `Display` would drop the scale of `0.00` and of `1e3`.
    fn export(value: &Self) -> Value {
        let (digits, scale) = value.as_bigint_and_scale();
        let is_short =
            u64::try_from(scale).is_ok_and(|scale| scale <= value.digits() + MOST_LEADING_ZEROS);
        if is_short { value.to_plain_string() } else { format!("{digits}e{}", -i128::from(scale)) }
            .into()
    }
}

macro_rules! big_numbers {
    ($($big:ty => $kind:ident),*) => {$(
        scalar_field!($big, role::Scalar<Self, form::Numeric<i128>>, ScalarKind::$kind, Self::default());
        typed_argument!($big);
    )*};
}
big_numbers!(BigInt => BigInteger, BigUint => BigInteger, BigDecimal => BigDecimal);
