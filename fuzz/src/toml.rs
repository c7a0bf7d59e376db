//! The TOML tree, against the `toml` crate.

use enhance::{ProblemKind, Source, Value};

use crate::oracles;

pub fn check(input: &[u8]) {
    let text = oracles::text(input);
    compare(&text, oracles::check_document(Source::toml(&text)));
}

fn compare(text: &str, ours: enhance::Result<Value>) {
    match (ours, text.parse::<toml::Table>()) {
        (Ok(ours), Ok(theirs)) => {
            let theirs = toml::Value::Table(theirs);
            assert!(agree(&ours, &theirs), "ours: {ours}\ntheirs: {theirs}");
        }
        (Ok(ours), Err(theirs)) => {
            // The crate's message is no guide: it also calls `30_000ms` an overflow.
            assert!(has_huge_number(&ours), "ours: {ours}\ntheirs: {theirs}");
        }
        (Err(ours), Ok(_)) => {
            // That crate lets a dotted key pass through an array of tables, which TOML forbids.
            let is_stricter = text.contains("[[")
                && ours.problems().iter().all(|it| it.kind() == ProblemKind::Duplicate);
            assert!(is_stricter || oracles::is_over_a_limit(&ours), "only we refuse: {ours}");
        }
        (Err(_), Err(_)) => {}
    }
}

/// Whether `value` has a well-formed number that is too large for the `toml` crate.
fn has_huge_number(value: &Value) -> bool {
    match value {
        Value::Number(number) => {
            let decimal = number.decimal();
            let is_well_formed =
                decimal.ends_with(|c: char| c.is_ascii_digit()) && decimal.parse::<f64>().is_ok();
            let fits = if number.is_integer() {
                number.as_i64().is_some()
            } else {
                number.as_f64().is_finite()
            };
            is_well_formed && !fits
        }
        Value::List(elements) => elements.iter().any(has_huge_number),
        Value::Map(map) => map.values().any(has_huge_number),
        _ => false,
    }
}

fn agree(ours: &Value, theirs: &toml::Value) -> bool {
    match theirs {
        toml::Value::String(text) => ours.as_str() == Some(text),
        toml::Value::Integer(integer) => ours.as_i64() == Some(*integer),
        toml::Value::Float(float) => oracles::same(ours, &Value::from(*float)),
        toml::Value::Boolean(flag) => ours.as_bool() == Some(*flag),
        toml::Value::Datetime(date) => {
            ours.as_str().is_some_and(|it| it.parse().ok() == Some(*date))
        }
        toml::Value::Array(theirs) => ours.as_list().is_some_and(|ours| {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| agree(a, b))
        }),
        toml::Value::Table(theirs) => ours.as_map().is_some_and(|ours| {
            ours.len() == theirs.len()
                && ours.iter().all(|(key, a)| theirs.get(key).is_some_and(|b| agree(a, b)))
        }),
    }
}

#[cfg(test)]
mod tests {
    use enhance::{Map, Number};

    use super::*;

    /// Compares as if our parser had read `limit = {written}` as a number.
    fn compare_as_number(written: &str) {
        let number = Number::spelled(&written.replace('_', ""), written);
        let ours = Map::from_iter([("limit", Value::from(number))]);
        compare(&format!("limit = {written}"), Ok(ours.into()));
    }

    #[test]
    #[should_panic = "theirs"]
    fn a_number_with_a_tail_is_a_finding() {
        compare_as_number("30_000ms");
    }

    #[test]
    fn a_number_that_only_overflows_is_not() {
        compare_as_number("99_999_999_999_999_999_999");
    }
}
