use enhance::prelude::*;

use super::fixtures::*;

fn shown(text: &str) -> String {
    parse(Source::yaml(text)).to_string()
}

#[test]
fn scalars_follow_the_core_schema() {
    let value = parse(Source::yaml(
        "a: [~, True, 0x1F, 0o17, +007, 1., -.5e1, -.inf, no, 1_000, 12:30, 2001-01-02, '1', 1e, .]\nb:",
    ));
    let expected: [enhance::Value; 15] = [
        None::<bool>.into(),
        true.into(),
        31.into(),
        15.into(),
        7.into(),
        1.0.into(),
        (-5.0).into(),
        f64::NEG_INFINITY.into(),
        "no".into(),
        "1_000".into(),
        "12:30".into(),
        "2001-01-02".into(),
        "1".into(),
        "1e".into(),
        ".".into(),
    ];
    assert_eq!(value["a"].as_list().unwrap(), expected);
    assert!(value.get("b").unwrap().is_null());
}

#[test]
fn keys_are_their_source_text() {
    let app = load::<App>([Source::yaml("headers: {404: a, 2.50: b, true: c, null: d}")]);
    assert_eq!(app.headers.keys().collect::<Vec<_>>(), ["404", "2.50", "true", "null"]);
    let error = refuse::<App>(Source::yaml("headers:\n  [1, 2]: a\n  b: c"));
    assert_eq!(summary(error.problems()), ["syntax at <yaml>:2:3"]);
}

#[test]
fn a_version_and_a_country_code_stay_text() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Package {
        since: String,
        locale: String,
        cache: bool,
    }
    let package = load::<Package>([Source::yaml("since: 2.20\nlocale: no")]);
    assert_eq!((&*package.since, &*package.locale, package.cache), ("2.20", "no", false));
    let message = refuse::<Package>(Source::yaml("cache: off")).to_string();
    assert!(message.contains("true") && message.contains("false"), "{message}");
}

#[test]
fn merge_keys_give_way_to_own_keys_and_to_earlier_tables() {
    assert_eq!(
        shown("{a: &p {tries: 2, wait: 1}, b: {<<: *p, wait: 9}}"),
        "{ a = { tries = 2, wait = 1 }, b = { tries = 2, wait = 9 } }"
    );
    assert_eq!(
        shown("c: {z: 0, <<: [{x: 1, z: 1}, {x: 2, y: 2}]}"),
        "{ c = { z = 0, x = 1, y = 2 } }"
    );
    assert_eq!(shown("c: {'<<': 1}"), "{ c = { \"<<\" = 1 } }");
    assert_eq!(summary(refuse::<Free>(Source::yaml("<<: 1")).problems()), ["syntax at <yaml>:1:1"]);
    assert_eq!(
        summary(refuse::<Free>(Source::yaml("<<: {}\n<<: {}")).problems()),
        ["duplicate at <yaml>:2:1"]
    );
}

#[test]
fn an_alias_names_the_latest_anchor_and_keeps_its_places() {
    assert_eq!(shown("a: &x 1\nb: &x k\nc: *x\n*x : 2"), "{ a = 1, b = \"k\", c = \"k\", k = 2 }");
    let app = load::<App>([Source::yaml("peer:\n  - &first\n    port: 1\n  - <<: *first")]);
    assert_eq!(app.origin("peer[1].port").unwrap().to_string(), "<yaml>:3:5");
}

#[test]
fn broken_aliases_are_located() {
    assert_eq!(
        summary(refuse::<Free>(Source::yaml("a: &x [*x]")).problems()),
        ["cycle at <yaml>:1:8"]
    );
    assert_eq!(
        summary(refuse::<Free>(Source::yaml("a: *.rs")).problems()),
        ["syntax at <yaml>:1:4"]
    );
    only(&refuse::<Free>(Source::yaml("a: &x {k: 1, k: 2}\nb: *x")));
}

#[test]
fn core_tags_apply_and_others_are_refused() {
    assert_eq!(
        shown("a: !!str 1\nb: !!int '2'\nc: ! 3\nd: !!seq []\ne: !!str"),
        "{ a = \"1\", b = 2, c = \"3\", d = [], e = \"\" }"
    );
    assert_eq!(parse(Source::yaml("a: !!float 1"))["a"], 1.0);
    for text in ["a: !Ref x", "a: !!int x", "a: !!map []", "a: !!binary aGk=", "a: !mine {}"] {
        assert_eq!(only(&refuse::<Free>(Source::yaml(text))).kind(), ProblemKind::Syntax, "{text}");
    }
}

#[test]
fn a_second_document_is_an_error() {
    assert_eq!(
        summary(refuse::<Free>(Source::yaml("a: 1\n---\na: 2")).problems()),
        ["syntax at <yaml>:2:1"]
    );
    assert_eq!(shown("%YAML 1.2\n---\na: |\n  x\n  y\n...\n"), "{ a = \"x\\ny\\n\" }");
}

#[test]
fn a_quoted_text_that_runs_on_unindented_is_refused() {
    let refused = [
        ("label: \"a\nretries: 5\ntag: b\"", "1:8"),
        ("a:\n  b: 'x\n  c: y'", "2:6"),
        ("a:\n- 'x\n- y'", "2:3"),
        ("a:\n  - b: 'x\n    c: y'", "2:8"),
        ("a: ['x\nb: y']", "1:5"),
    ];
    for (text, place) in refused {
        let error = refuse::<Free>(Source::yaml(text));
        assert_eq!(summary(error.problems()), [format!("syntax at <yaml>:{place}")], "{text}");
    }
    let taken = [
        "tags: [\na,\n'b',\n]",
        "a: \"x\n\n y\"",
        "a:\n- 'x\n y'",
        "a:\n  - 'x\n   y'",
        "a:\n  - b: 'x\n     y'",
        "a: &n\n  b: 'x\n   y'",
        "a:\n  &n b: 'x\n   y'",
        "{a: 'x\ny'}",
        "a: [b: 'x\n y']",
    ];
    for text in taken {
        assert!(try_parse(Source::yaml(text)).is_ok(), "{text}");
    }
}
