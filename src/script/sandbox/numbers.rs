//! Replacements for the arithmetic in which Rhai silently gives a wrong result.

use rhai::{EvalAltResult, Module, Position};

use super::Evaluated;

type Shift = fn(i64, i64) -> Evaluated<i64>;
type Comparison = fn(&f64, &f64) -> bool;

pub(super) fn register(module: &mut Module) {
    for (operator, shift) in [("<<", shift_left as Shift), (">>", shift_right)] {
        module.set_native_fn(operator, shift);
        module.set_native_fn(format!("{operator}="), move |number: &mut i64, bits: i64| {
            shift(*number, bits).map(|shifted| *number = shifted)
        });
    }
    // Rhai treats nearly equal floats as equal, and very small ones as zero.
    for (operator, compare) in [
        ("==", f64::eq as Comparison),
        ("!=", f64::ne),
        ("<", f64::lt),
        ("<=", f64::le),
        (">", f64::gt),
        (">=", f64::ge),
    ] {
        module.set_native_fn(operator, move |left: f64, right: f64| Ok(compare(&left, &right)));
        module.set_native_fn(operator, move |left: f64, right: i64| {
            Ok(compare(&left, &(right as f64)))
        });
        module.set_native_fn(operator, move |left: i64, right: f64| {
            Ok(compare(&(left as f64), &right))
        });
    }
    module.set_native_fn("to_int", to_int);
}

fn failure(message: &str) -> Box<EvalAltResult> {
    Box::new(EvalAltResult::ErrorArithmetic(message.to_owned(), Position::NONE))
}

/// The shift distance, capped at 64 because shifting further gives the same result.
fn distance(bits: i64) -> Evaluated<u32> {
    u32::try_from(bits.min(64)).map_err(|_| failure("shift by a negative number"))
}

fn shift_left(number: i64, bits: i64) -> Evaluated<i64> {
    i64::try_from(i128::from(number) << distance(bits)?).map_err(|_| failure("shift overflow"))
}

fn shift_right(number: i64, bits: i64) -> Evaluated<i64> {
    Ok(number >> distance(bits)?.min(63))
}

fn to_int(float: f64) -> Evaluated<i64> {
    if float.is_nan() {
        return Err(failure("an integer cannot be made of NaN"));
    }
    i64::try_from(float as i128).map_err(|_| failure("integer overflow"))
}
