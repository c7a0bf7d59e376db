//! `conversions.jsonl` was recorded from Gradle 4.4.1 on Linux. Each row sets `input` on a
//! property of type `target`; `differs` says why a row departs from Gradle.

use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Blank, Result, Value};
use serde_json::{Value as Json, json};

use super::{Loose, node};

#[derive(Debug, Managed)]
enum Level {
    Debug,
    Info,
    NotSet,
    #[managed(rename = "x86-64")]
    X86_64,
    Http2,
    VeryLongName,
}

fn value_of(json: &Json) -> Value {
    match json {
        Json::Null => Value::Null,
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Value::from),
        Json::String(text) => text.into(),
        Json::Array(elements) => elements.iter().map(value_of).collect(),
        Json::Object(_) => unreachable!("no row has a table"),
    }
}

/// Says how the outcome departs from the row, if it does.
fn check<T: Blank>(
    row: &Json,
    is_expected: impl Fn(&Node<Loose<T>>, &Json) -> bool,
) -> Option<String> {
    let mut node = node::<Loose<T>>();
    let outcome: Result<_> = node.set("value", value_of(&row["input"])).map(drop);
    match (outcome, row.get("value")) {
        (Ok(()), Some(expected)) if is_expected(&node, expected) => None,
        (Ok(()), _) => Some(format!("gave {:?}", node.get("value"))),
        (Err(error), None) if error.problems()[0].kind() == ProblemKind::InvalidValue => None,
        (Err(error), _) => Some(error.to_string()),
    }
}

fn check_plain<T: Blank + Clone + Into<Json>>(row: &Json) -> Option<String> {
    check::<T>(row, |node, expected| node.value.clone().into() == *expected)
}

fn check_float<T: Blank + Copy + Into<f64>>(row: &Json, narrow: fn(f64) -> T) -> Option<String> {
    let bits = |float: T| float.into().to_bits();
    check::<T>(row, |node, expected| bits(node.value) == bits(narrow(expected.as_f64().unwrap())))
}

#[cfg(feature = "big-numbers")]
fn check_big<T: Blank + PartialEq + std::str::FromStr>(row: &Json) -> Option<String> {
    check::<T>(row, |node, expected| {
        expected.as_str().unwrap().parse().ok().as_ref() == Some(&node.value)
    })
}

fn check_row(row: &Json) -> Option<String> {
    match row["target"].as_str().unwrap() {
        "bool" => check_plain::<bool>(row),
        "i8" => check_plain::<i8>(row),
        "i16" => check_plain::<i16>(row),
        "i32" => check_plain::<i32>(row),
        "i64" => check_plain::<i64>(row),
        "String" => check_plain::<String>(row),
        "Option<bool>" => check_plain::<Option<bool>>(row),
        "Option<i32>" => check_plain::<Option<i32>>(row),
        "Option<f64>" => check_plain::<Option<f64>>(row),
        "f32" => check_float(row, |wide| wide as f32),
        "f64" => check_float(row, |wide| wide),
        "char" => check::<char>(row, |node, expected| json!(node.value) == *expected),
        "PathBuf" => check::<PathBuf>(row, |node, expected| json!(node.value) == *expected),
        "Level" => {
            check::<Level>(row, |node, expected| node.get("value").unwrap() == value_of(expected))
        }
        #[cfg(feature = "big-numbers")]
        "BigInt" => check_big::<enhance::bigdecimal::num_bigint::BigInt>(row),
        #[cfg(feature = "big-numbers")]
        "BigDecimal" => check_big::<enhance::bigdecimal::BigDecimal>(row),
        #[cfg(not(feature = "big-numbers"))]
        "BigInt" | "BigDecimal" => None,
        target => panic!("no check for {target}"),
    }
}

#[test]
fn every_recorded_row_holds() {
    let rows: Vec<Json> = include_str!("conversions.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(rows.len() > 150);
    let departure = |row: &Json| Some(format!("{}: {}", row["id"], check_row(row)?));
    let departures: Vec<_> = rows.iter().filter_map(departure).collect();
    assert!(departures.is_empty(), "{}", departures.join("\n"));
}
