//! Integers of every fixed width.

use std::num::NonZero;

use super::decimal::{Decimal, integral, out_of_range};
use crate::argument::Argument;
use crate::conversion::{Conversion, Raw, Rejection};
use crate::convert::Notation;
use crate::data::Data;
use crate::field::role::{self, form};
use crate::origin::Origin;
use crate::schema::ScalarKind;
use crate::value::Value;

/// Two to the power of 128, to which `u128::MAX` rounds.
const BEYOND_U128: f64 = u128::MAX as f64;

/// The integer that `raw` stands for, in two's complement, if it is from `min` to `max`.
fn integer_within(
    raw: Raw<'_>,
    conversion: &mut Conversion<'_>,
    min: i128,
    max: u128,
) -> Result<u128, Rejection> {
    let (is_negative, magnitude) = match raw {
        Raw::Integer(integer) => (integer < 0, Some(integer.unsigned_abs().into())),
        Raw::Float(float) => {
            let magnitude = integral(float)?.abs();
            (float < 0.0, (magnitude < BEYOND_U128).then_some(magnitude as u128))
        }
        _ => {
            let decimal = Decimal::of(raw, conversion.leniency)?;
            decimal.warn_of_thousands(conversion);
            if let Raw::Text(_) = raw {
                decimal.warn_of_octal(conversion);
            }
            let (digits, zeros) = decimal.integer_digits()?;
            (decimal.is_negative, magnitude_of(digits, zeros))
        }
    };
    match magnitude {
        Some(magnitude) if is_negative && magnitude <= min.unsigned_abs() => {
            Ok(magnitude.wrapping_neg())
        }
        Some(magnitude) if !is_negative && magnitude <= max => Ok(magnitude),
        _ => Err(out_of_range()),
    }
}

fn magnitude_of(mut digits: impl Iterator<Item = u8>, zeros: u64) -> Option<u128> {
    let leading =
        digits.try_fold(0_u128, |sum, digit| sum.checked_mul(10)?.checked_add(digit.into()))?;
    leading.checked_mul(10_u128.checked_pow(zeros.try_into().ok()?)?)
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Notation for $integer {
            type Target = Self;

            #[inline]
            fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
                if let Raw::Integer(integer) = raw
                    && let Some(fitting) = TryInto::<Self>::try_into(integer).ok()
                {
                    return Ok(fitting);
                }
                integer_within(raw, conversion, Self::MIN as i128, Self::MAX as u128).map(|bits| bits as Self)
            }

            fn export(value: &Self) -> Value {
                Value::from(*value)
            }
        }

        impl Notation for NonZero<$integer> {
            type Target = Self;

            #[inline]
            fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
                Self::new(<$integer as Notation>::parse(raw, conversion)?).ok_or_else(out_of_range)
            }

            fn export(value: &Self) -> Value {
                Value::from(value.get())
            }
        }

        impl Argument for NonZero<$integer> {
            fn into_data(self, origin: &Origin) -> Data {
                self.get().into_data(origin)
            }

            #[inline]
            fn as_raw(&self) -> Option<Raw<'_>> {
                TryInto::<i64>::try_into(self.get()).ok().map(Raw::Integer)
            }
        }

        scalar_field!(
            $integer,
            role::Scalar<Self, form::Parsed>,
            ScalarKind::Integer { min: $integer::MIN as i128, max: $integer::MAX as u128, non_zero: false },
            0
        );
        scalar_field!(
            NonZero<$integer>,
            role::Scalar<Self, form::Numeric<$integer>>,
            ScalarKind::Integer { min: $integer::MIN as i128, max: $integer::MAX as u128, non_zero: true },
            const { Self::new(1).unwrap() }
        );
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
