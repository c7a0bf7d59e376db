//! Random changes, from a fixed seed: the value loads back, and all else is as it was.

use enhance::prelude::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::fixtures::{SettingsFile, Tidy};

/// Every comment has a number after `note`.
const DOCUMENTS: &[(&str, &str)] = &[
    (
        "toml",
        "# note1\nwidth = 3 # note2\ntags = [ # note3\n  'a', # note4\n  'b'\n]\nname = '''\n# x\n'''\n\n# note5\n[server] # note6\nport = 1\n\n[[peer]]\nhost = 'h' # note7\n[env]\n# note8",
    ),
    (
        "toml",
        "server.host = 'h' # note1\r\nenv = { a = 'x', 'b.c' = \"y\" }\r\nserver.port = 1\r\npeer = [{ port = 1 }] # note2\r\n",
    ),
    ("toml", "peer = [{}]\n"),
    (
        "json",
        "// note1\n{\n  \"width\": 3, // note2\n  /* note3 */ \"tags\": [\n    \"a\", // note4\n    \"b\" /* note5,\n */\n  ],\n  \"server\": { // note6\n  },\n  \"peer\": [{\"port\": 1,}],\n}\n",
    ),
    ("json", "{\"peer\":[{}]/* note1 */,\"env\":{\"a\":/* note2 */\"x\"},\"fix\":true}"),
    (
        "yaml",
        "# note1\n---\nwidth: 3 # note2\nname: |- # note3\n  é\n  # x\n\ntags: # note4\n- a # note5\n# note6\n- 'b'\nserver:\n    # note7\n    port: 1\npeer:\n  - host: h # note8\n    port: 2\nenv:\n# note9\n",
    ),
    (
        "yaml",
        "peer: [{port: 1}] # note1\r\nenv: {\r\n  a: x, # note2\r\n  \"b.c\": y\r\n  }\r\nname: one\r\n  two\r\nproxy:\r\n",
    ),
];

/// A key, and the argument to set it to or `None` to unset it.
fn changes() -> impl Strategy<Value = (&'static str, Option<String>)> {
    let strings = select(
        &[
            "name",
            "server.host",
            "backup.host",
            "env.a",
            "env.\"b.c\"",
            "env.\"é #\"",
            "peer[0].host",
            "proxy",
        ][..],
    );
    let numbers = select(&["line-width", "big", "server.port", "peer[0].port", "ratio"][..]);
    let pieces = [
        "a", "é", " ", "#", "'", "\"", "\\", "\n", "\r", ": ", ",", "- ", "//", "]", "}", "no",
        "1.10", "null", "*", "\u{2028}",
    ];
    let text =
        prop::collection::vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat());
    let list = prop::collection::vec(select(&["a", "b", "no", "x y", "#"][..]), 0..4)
        .prop_map(|tags| tags.join(","));
    prop_oneof![
        3 => (strings, prop::option::weighted(0.7, text)),
        2 => (numbers, prop::option::weighted(0.7, (1..200_u32).prop_map(|number| number.to_string()))),
        1 => (Just("tags"), prop::option::weighted(0.8, list)),
        1 => (select(&["server", "env", "fix"][..]), Just(None)),
    ]
}

fn comments(text: &str) -> Vec<&str> {
    let mut numbers: Vec<_> = text.split("note").skip(1).map(|rest| &rest[..1]).collect();
    numbers.sort_unstable();
    numbers
}

/// Applies the change to a node in memory, which is what the edited file has to load as.
fn expect(mut node: Node<Tidy>, key: &str, value: Option<&str>) -> enhance::Value {
    match (value, key.strip_prefix("env.")) {
        (None, Some(name)) => node.remove("env", name.trim_matches('"')).unwrap(),
        (None, None) => node.set(key, enhance::Reset).unwrap(),
        (Some(value), _) => {
            // An argument would append to `tags`.
            if key == "tags" {
                node.set(key, enhance::Reset).unwrap();
            }
            node.load(Source::args([format!("{key}={value}")])).unwrap();
        }
    }
    settings(&node)
}

fn settings(node: &Node<Tidy>) -> enhance::Value {
    let keys = [
        "line-width",
        "name",
        "fix",
        "big",
        "ratio",
        "proxy",
        "tags",
        "env",
        "server",
        "backup",
        "peer",
    ];
    keys.iter().map(|key| node.get(key).unwrap()).collect()
}

#[test]
fn a_change_loads_back_and_leaves_other_values_and_comments() {
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(16),
        failure_persistence: None,
        ..Config::default()
    };
    let cases = (select(DOCUMENTS), prop::collection::vec(changes(), 1..8));
    let outcome = TestRunner::new(config).run(&cases, |((extension, text), changes)| {
        let file = SettingsFile::new(extension, text);
        for (key, value) in changes {
            let before = file.text();
            let expected = expect(file.load(), key, value.as_deref());
            let edit = match &value {
                Some(value) => file.editor().set(key, value),
                None => file.editor().unset(key),
            };
            prop_assert!(edit.is_ok(), "{key} = {value:?} in {before:?}: {edit:?}");
            let after = file.text();
            prop_assert_eq!(settings(&file.load()), expected, "{:?}", after);
            prop_assert_eq!(comments(&after), comments(text), "{:?}", after);
            let line_feeds = if text.contains('\r') { after.matches('\n').count() } else { 0 };
            prop_assert_eq!(after.matches("\r\n").count(), line_feeds, "{:?}", after);
        }
        Ok(())
    });
    outcome.unwrap();
}
