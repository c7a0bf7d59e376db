//! The JSON tree, against `serde_json`.

use enhance::{ProblemKind, Source, Value};
use serde_json::Value as Json;

use crate::oracles;

pub fn check(input: &[u8]) {
    let text = oracles::text(input);
    let ours = oracles::check_document(Source::json(&text));
    match (ours, serde_json::from_str::<Json>(&text)) {
        (Ok(ours), Ok(theirs)) => {
            assert!(theirs.is_null() || agree(&ours, &theirs), "ours: {ours}\ntheirs: {theirs}");
        }
        (Ok(ours), Err(theirs)) => {
            let reason = theirs.to_string();
            let is_extension = text.trim().is_empty()
                || text.contains("//")
                || text.contains("/*")
                || reason.starts_with("trailing comma")
                || reason.starts_with("number out of range");
            assert!(is_extension, "ours: {ours}\ntheirs: {theirs}");
        }
        (Err(ours), Ok(_)) => {
            let is_syntax = ours.problems().iter().any(|it| it.kind() == ProblemKind::Syntax);
            assert!(!is_syntax, "only we refuse: {ours}");
        }
        (Err(_), Err(_)) => {}
    }
}

fn agree(ours: &Value, theirs: &Json) -> bool {
    match theirs {
        Json::Null => ours.is_null(),
        Json::Bool(flag) => ours.as_bool() == Some(*flag),
        Json::Number(number) => ours.as_f64() == number.as_f64(),
        Json::String(text) => ours.as_str() == Some(text),
        Json::Array(theirs) => ours.as_list().is_some_and(|ours| {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| agree(a, b))
        }),
        Json::Object(theirs) => ours.as_map().is_some_and(|ours| {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(a, b)| a.0 == b.0 && agree(a.1, b.1))
        }),
    }
}
