//! `${..}`. Each line is `path=text`.

use enhance::prelude::*;
use enhance::{Map, Value};

use crate::oracles::{self, LIMITS};
use crate::subject;

const VARIABLES: [(&str, &str); 4] = [("A", "7"), ("B", "${name}"), ("E", ""), ("L", "x,y")];

pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    check_literal(&text);
    let lines: Vec<_> = text.lines().take(6).collect();
    let source = match text.len() % 2 {
        0 => Source::args(&lines),
        _ => Source::value(table(&lines)),
    };
    let source = source.interpolate().with_env(VARIABLES).limits(LIMITS);
    if text.starts_with("app.") || text.starts_with("tasks.") {
        oracles::check_model(&source);
    } else {
        oracles::check_node(&source);
    }
}

/// Any text can be escaped, and what a variable holds is not expanded.
fn check_literal(text: &str) {
    let texts = [("escaped", text.replace("${", "$${")), ("variable", "<${env:TEXT}>".into())];
    let source = Source::value(Map::from_iter(texts)).interpolate().with_env([("TEXT", text)]);
    let tree = subject::tree(source).unwrap();
    assert_eq!(tree["escaped"], text);
    assert_eq!(tree["variable"], format!("<{text}>").as_str());
}

fn table(lines: &[&str]) -> Value {
    let mut root = Value::Null;
    for line in lines {
        let (path, text) = line.split_once('=').unwrap_or(("name", line));
        *path.splitn(8, '.').fold(&mut root, entry) = text.into();
    }
    root
}

fn entry<'a>(table: &'a mut Value, key: &str) -> &'a mut Value {
    if table.as_map().is_none() {
        *table = Map::new().into();
    }
    let Value::Map(map) = table else { unreachable!() };
    map.entry(key.to_owned()).or_default()
}
