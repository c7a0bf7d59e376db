//! Our TOML reader against the `toml` crate.

use enhance::prelude::*;
use enhance::{Map, Value};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::fixtures::*;

fn converted(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(integer) => integer.into(),
        toml::Value::Float(float) => float.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(elements) => elements.into_iter().map(converted).collect(),
        toml::Value::Table(table) => {
            table.into_iter().map(|(key, value)| (key, converted(value))).collect::<Map>().into()
        }
    }
}

#[track_caller]
fn assert_agree(text: &str) {
    let theirs = text.parse::<toml::Table>().map(|table| converted(table.into()));
    match (try_parse(Source::toml(text)), theirs) {
        (Ok(ours), Ok(theirs)) => assert_eq!(ours, theirs, "in:\n{text}"),
        (Err(_), Err(_)) => {}
        (ours, theirs) => panic!("in:\n{text}\nours: {ours:?}\ntheirs: {theirs:?}"),
    }
}

#[test]
fn tables_follow_the_specification() {
    let documents = [
        "[a]\n[a]",
        "[a.b]\nx=1\n[a]\ny=2",
        "[a.b]\n[a]\n[a]",
        "[a]\nb=1\n[a.b]",
        "a.b=1\na.c=2",
        "a.b=1\n[a]",
        "a.b=1\n[a.c]\nd=1",
        "[a.b]\nx=1\n[a]\nb.y=2",
        "[a.b.c]\n[a]\nb.d=1",
        "[a.b.c]\n[a]\nb.d=1\n[a.b]",
        "a={b=1}\na.c=2",
        "a={b=1}\n[a.c]",
        "a={b.c=1,b.d=2}",
        "a={b={},b.d=2}",
        "a={\n b=1, # note\n}",
        "[[a]]\nx=1\n[a.b]\ny=1\n[[a]]\n[a.b]\ny=2",
        "[[a]]\n[[a.b]]\n[[a.b]]\n[[a]]",
        "a=[]\n[[a]]",
        "a=[{}]\n[a.b]",
        "[[a]]\n[a]",
        "[a]\n[[a]]",
        "[[a.b]]\n[a]\nb.x=1",
        "\"a\"=1\n'a'=2",
        "\"\"=1\n\"a.b\"=2\n a . b = 3",
    ];
    documents.into_iter().for_each(assert_agree);
}

#[test]
fn scalars_follow_the_specification() {
    let values = "0 +1 -0 01 1_000 1__0 _1 0xFF 0xG 0x 0X1 +0x1 0o17 0b11 1.5 1. .5 1e3 1E-2 1e +1.0 1_0.0_1 1e0_1 inf -inf +inf Inf \
        true True 1979-05-27 1979-13-27 1979-02-30 07:32:00 25:00:00 1979-05-27T07:32:00Z 'a\\b' \"\\u00e9\\e\" \"\\q\" \"\\uD800\" \
        \"open ''' bare [1,] [,] [1,,2] [[1],['a']] {a=1,} {,} {a}";
    for value in values.split_whitespace().chain(["", "1 2", "\"\"\"\na\\\n  b\"\"\"", "1 # \u{7}"])
    {
        assert_agree(&format!("key = {value}"));
    }
}

#[test]
fn a_long_document_reads_like_a_short_one() {
    let section = |n| format!("[t{n}]\nlist = [\n  {n},\n  {{ a = 1 }},\n]\nk{n}.x = 'v'\n");
    let text: String = (0..500).map(section).collect();
    assert_agree(&text);
    assert_agree(&format!("{text}[t3]\n"));
}

fn line() -> impl Strategy<Value = String> {
    let key = |most| {
        prop::collection::vec(select(&["a", "b", "'b'"][..]), 1..=most)
            .prop_map(|keys| keys.join("."))
    };
    let value =
        select(&["1", "[]", "[{a=1}]", "{}", "{a.b=1,a.a=2}", "{a=1,a=2}", "{b={a=[1]}}"][..]);
    prop_oneof![
        key(3).prop_map(|key| format!("[{key}]")),
        key(3).prop_map(|key| format!("[[{key}]]")),
        // With three parts, a dotted key can pass through an array of tables, which the
        // specification forbids and the `toml` crate allows.
        (key(2), value).prop_map(|(key, value)| format!("{key} = {value}")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_order_of_headers_and_keys_agrees(lines in prop::collection::vec(line(), 1..6)) {
        assert_agree(&lines.join("\n"));
    }

    #[test]
    fn any_run_of_tokens_agrees(tokens in prop::collection::vec(select(&["a", "b=", "=", "1", ".", ",", "[", "]", "{", "}", "\n", " ", "\"", "#", "é"][..]), 0..12)) {
        assert_agree(&tokens.concat());
    }
}

#[test]
fn a_dotted_key_cannot_reach_into_an_array_of_tables() {
    let error = refuse::<Free>(Source::toml("[[a.b]]\n[a]\nb.c.d = 1"));
    assert_eq!(summary(error.problems()), ["duplicate at <toml>:3:1"]);
}

#[test]
fn numbers_keep_their_spelling_and_dates_are_text() {
    let value = parse(Source::toml(
        "a = 1.10\nb = 0xFF\nc = 18446744073709551615\nd = 1979-05-27 07:32:00\ne = nan",
    ));
    assert_eq!(value["a"].to_string(), "1.10");
    assert_eq!((value["b"].to_string(), value["b"].as_i64()), ("0xFF".into(), Some(255)));
    assert_eq!(value["c"], u64::MAX);
    assert_eq!(value["d"], "1979-05-27 07:32:00");
    assert!(value["e"].as_f64().unwrap().is_nan());
}

#[test]
fn every_broken_line_is_reported_once() {
    let error = refuse::<Free>(Source::toml("a = 1\nb = \nc = 3\nd 4\na = 5\n[e\na = 6\n"));
    let expected = [
        "syntax at <toml>:2:5",
        "syntax at <toml>:4:3",
        "duplicate at <toml>:5:1",
        "syntax at <toml>:6:3",
    ];
    assert_eq!(summary(error.problems()), expected);
}

#[test]
fn a_slip_is_called_what_it_is() {
    for (text, message) in [
        ("label=", "expected a value after `=`"),
        ("v={a=}", "expected a value after `=`"),
        ("v={a}", "expected `=` and a value after the key"),
        ("tags=[1 2]", "put commas between a list's elements"),
        ("label=some text", "text needs quotes"),
        ("tags=[1,\n", "this `[` is never closed"),
    ] {
        let error = refuse::<Free>(Source::toml(text));
        assert!(error.problems()[0].message().contains(message), "{text}: {error}");
    }
}
