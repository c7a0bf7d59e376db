//! `f32` and `f64`.

use super::decimal::{Decimal, finite, out_of_range};
use crate::conversion::{Conversion, Raw, Rejection};
use crate::convert::Notation;
use crate::field::role::{self, form};
use crate::schema::ScalarKind;
use crate::value::Value;

/// Rounding is allowed, but not as far as infinity or zero.
fn check_rounding(rounded: f64, was_zero: bool) -> Result<(), Rejection> {
    if !rounded.is_finite() {
        Err(out_of_range())
    } else if rounded == 0.0 && !was_zero {
        Err(Rejection::because("it is so small that it would become zero"))
    } else {
        Ok(())
    }
}

macro_rules! floats {
    ($($float:ident)*) => {$(
        impl Notation for $float {
            type Target = Self;

            fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
                let (rounded, was_zero) = match raw {
                    Raw::Integer(integer) => return Ok(integer as Self),
                    Raw::Float(float) => (finite(float)? as Self, float == 0.0),
                    _ => {
                        let decimal = Decimal::of(raw, conversion.leniency)?;
                        (decimal.text.parse().map_err(|_| out_of_range())?, decimal.is_zero())
                    }
                };
                check_rounding(rounded.into(), was_zero).map(|()| rounded)
            }

            fn export(value: &Self) -> Value {
                Value::from(*value)
            }
        }

        scalar_field!($float, role::Scalar<Self, form::Numeric<i32>>, ScalarKind::Float, 0.0);
    )*};
}
floats!(f32 f64);
