//! The TOML tree, against the `toml` crate.

use enhance::{ProblemKind, Source, Value};

use crate::oracles;

pub fn check(input: &[u8]) {
    let text = oracles::text(input);
    let ours = oracles::check_document(Source::toml(&text));
    match (ours, text.parse::<toml::Table>()) {
        (Ok(ours), Ok(theirs)) => {
            let theirs = toml::Value::Table(theirs);
            assert!(agree(&ours, &theirs), "ours: {ours}\ntheirs: {theirs}");
        }
        (Ok(ours), Err(theirs)) => {
            // Our numbers may be of any size.
            let is_size = ["overflow", "as i128", "as u128", "u64 value", "out of range"]
                .iter()
                .any(|words| theirs.message().contains(words));
            assert!(is_size, "ours: {ours}\ntheirs: {theirs}");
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
