//! Users' text in messages and paths.

use std::collections::BTreeMap;

use enhance::prelude::*;
use enhance::{Error, Map, render};

#[derive(Debug, Managed)]
struct Site {
    headers: BTreeMap<String, String>,
}

fn site() -> Node<Site> {
    Node::new(Scope::global())
}

fn unknown(key: &str) -> Error {
    site().load(Source::value(Map::from_iter([(key, 1)]))).unwrap_err()
}

#[test]
fn a_line_break_in_a_name_cannot_pass_for_another_line_of_the_message() {
    let shown = unknown("a\nsite.toml:1:1: forged\n  help: forged").to_string();
    let forged: Vec<_> = shown.lines().filter(|line| line.contains("forged")).collect();
    assert_eq!(forged, ["    site.toml:1:1: forged", "      help: forged`"]);
}

#[test]
fn a_name_cannot_reorder_or_break_its_line() {
    for c in ['\u{202e}', '\u{2066}', '\u{2028}', '\u{85}', '\u{1b}'] {
        let error = unknown(&format!("a{c}b"));
        for shown in [error.to_string(), render(&error)] {
            assert!(shown.contains(&format!("`a{}b`", c.escape_unicode())), "{shown}");
        }
    }
}

#[test]
fn an_escape_in_a_path_has_no_sign() {
    let mut site = site();
    let error = site.set(r#"headers."\u{+41}""#, "x").unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::InvalidPath);
    site.set(r#"headers."\u{41}""#, "x").unwrap();
    assert_eq!(site.headers["A"], "x");
}
