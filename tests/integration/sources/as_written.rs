//! Files as people write them: nothing is dropped or misread without a warning.

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Map, Value};

use super::fixtures::{only, parse, write};
use super::tool::*;

/// YAML with `lines` below `tool:`.
fn tool(lines: &str) -> Source {
    Source::yaml(format!("tool:\n  {}\n", lines.replace('\n', "\n  ")))
}

#[test]
fn a_section_whose_lines_are_commented_out_changes_nothing() {
    let full = tool("db: {name: a}\nwords: [b]\ncodes: {1: c}\nstore: {type: cloud, size: 2}");
    let sources = [full, tool("db:\n  # name: x\nwords:\n  # - y\ncodes:\nstore:\nfixed:")];
    assert_loads(&sources, "db.name", r#""a""#, &[]);
    assert_loads(&sources, "words", r#"["b"]"#, &[]);
    assert_loads(&sources, "codes", r#"{"1": "c"}"#, &[]);
    assert_loads(&sources, "store.size", "2", &[]);
    assert_loads(&[Source::yaml("extends:\ntool:\n").allow_extends()], "db.name", r#""main""#, &[]);
    assert_loads(&[tool("pools:\n  new:\n    # name: x")], "pools.new.name", r#""main""#, &[]);
}

#[test]
fn a_blank_scalar_and_an_explicit_null_section_are_errors() {
    for lines in ["mode:", "db: null", "db: ~"] {
        for loaded in on_both(&[tool(lines)]) {
            assert_eq!(only(&loaded.unwrap_err()).kind(), ProblemKind::InvalidValue);
        }
    }
}

#[test]
fn a_blank_container_or_element_keeps_its_defaults() {
    let mut model = Model::new(Scope::global());
    model.create::<ModelMap<Db>>("dbs", |_| {}).unwrap();
    model.load(Source::yaml("dbs:\n  a: {name: x}\n  b:\n    # name: y")).unwrap();
    model.load(Source::yaml("dbs:\n")).unwrap();
    model.load(Source::yaml("dbs:\n  a:\n")).unwrap();
    assert_eq!(model.get::<Db>("dbs.a").unwrap().name, "x");
    assert_eq!(model.get::<Db>("dbs.b").unwrap().name, "main");
}

#[test]
fn a_blank_key_clears_an_option_and_warns_if_that_discards_something() {
    for (key, value) in [("proxy", "p"), ("lazy_proxy", "p"), ("spare", "{}"), ("free", "[1]")] {
        let full = tool(&format!("{key}: {value}"));
        let blank = tool(&format!("{key}:"));
        assert_loads(&[full.clone(), blank.clone()], key, "null", &["is cleared"]);
        assert_loads(&[blank], key, "null", &[]);
        assert_loads(&[full, tool(&format!("{key}: null"))], key, "null", &[]);
    }
}

#[test]
fn a_top_level_key_that_holds_an_anchor_is_skipped() {
    for holder in ["x-base: &base {name: a}", "x-all:\n  one: &base\n    name: a"] {
        let source = Source::yaml(format!("{holder}\ntool:\n  db: *base"));
        assert_loads(&[source], "db.name", r#""a""#, &[]);
    }
    for text in ["x-base: {name: a}", "tol: &base {}", "tool:\n  x-base: &base {}"] {
        assert!(on_both(&[Source::yaml(text)]).iter().all(Result::is_err), "{text}");
    }
    assert_eq!(parse(Source::yaml("x-base: &base 1"))["x-base"], 1);
}

#[test]
fn a_merged_key_is_overridden_by_any_spelling() {
    let anchors = "x-a: &a {max_age: 1}\nx-b: &b {ttl: 2}\nx-c: &c {<<: *a, Max-Age: 3}";
    for (db, right) in [
        ("{<<: *a, max-age: 9}", "9"),
        ("{ttl: 9, <<: *a}", "9"),
        ("{<<: [*a, *b]}", "1"),
        ("{<<: [*b, *a]}", "2"),
        ("{<<: [*c, *b]}", "3"),
    ] {
        let source = Source::yaml(format!("{anchors}\ntool:\n  db: {db}"));
        assert_loads(&[source], "db.max_age", right, &[]);
    }
    assert_loads(&[tool("codes: {<<: {7: a}, '007': b}")], "codes", r#"{"7": "b"}"#, &[]);
    assert_loads(
        &[tool("store: {<<: {Type: disk}, type: cloud}")],
        "store.type",
        r#""cloud""#,
        &[],
    );
    for loaded in on_both(&[tool("db: {<<: {ttl: 1, max_age: 2}}")]) {
        assert_eq!(only(&loaded.unwrap_err()).kind(), ProblemKind::Duplicate);
    }
}

#[test]
fn a_number_that_looks_octal_warns() {
    assert_loads(&[tool("mode: 0644")], "mode", "644", &["`0o644`"]);
    assert_loads(&[tool("free: [0644]")], "free", "[644]", &["leading zero"]);
    assert_loads(&[tool("pools: {a: {ttl: 010}}")], "pools.a.max_age", "10", &["leading zero"]);
    assert_loads(&[tool("mode: 0o644")], "mode", "420", &[]);
    assert_loads(&[tool("mode: 007")], "mode", "7", &[]);
    assert_loads(&[tool("label: 0644")], "label", r#""0644""#, &[]);
}

#[test]
fn a_word_that_is_coerced_to_a_string_keeps_its_spelling() {
    assert_loads(&[tool("label: True")], "label", r#""True""#, &[]);
    assert_loads(&[tool("free: &x FALSE\nproxy: *x")], "proxy", r#""FALSE""#, &[]);
    assert_loads(&[tool("words: [.inf, -.INF, .NaN]")], "words", r#"[".inf","-.INF",".NaN"]"#, &[]);
    assert_loads(&[tool("pools: {a: {name: TRUE}}")], "pools.a.name", r#""TRUE""#, &[]);
    assert_loads(&[Source::toml("tool.words = [nan, +inf]")], "words", r#"["nan","+inf"]"#, &[]);
    assert_loads(&[tool("free: True")], "free", "true", &[]);
}

#[cfg(unix)]
#[test]
fn an_escape_in_a_path_warns_about_backslashes() {
    for source in [
        Source::toml(r#"tool.dir = "out\temp\build""#),
        Source::json(r#"{"tool": {"dir": "out\temp\build"}}"#),
        tool(r#"dir: "out\temp\build""#),
    ] {
        assert_loads(&[source], "dir", r#""/srv/out\temp\u0008uild""#, &["double the backslashes"]);
    }
    assert_loads(
        &[Source::toml(r#"tool.dirs = ["a\new"]"#)],
        "dirs",
        r#"["/srv/a\new"]"#,
        &["`/`"],
    );
    assert_loads(&[Source::toml(r#"tool.dir = "a\\t""#)], "dir", r#""/srv/a\\t""#, &[]);
    assert_loads(&[Source::toml(r#"tool.label = "a\tb""#)], "label", r#""a\tb""#, &[]);
}

#[cfg(unix)]
#[test]
fn an_optional_file_behind_a_broken_link_warns() {
    let dir = tempfile::tempdir().unwrap();
    let link = dir.path().join("link.toml");
    std::os::unix::fs::symlink("gone", &link).unwrap();
    for path in [link.clone(), link.join("inner.toml")] {
        assert_loads(&[Source::file(path).optional()], "mode", "0", &["link.toml` is broken"]);
    }
    assert_loads(&[Source::file(dir.path().join("none.toml")).optional()], "mode", "0", &[]);
}

#[cfg(unix)]
#[test]
fn paths_start_beside_the_file_that_was_read() {
    let dir = tempfile::tempdir().unwrap();
    let root = dir.path().canonicalize().unwrap();
    write(&root, "real/inner/keep", "");
    write(&root, "real/base.toml", "tool.mode = 5");
    write(&root, "real/top.toml", "extends = 'base.toml'\ntool.dir = 'out'");
    std::os::unix::fs::symlink(root.join("real/inner"), root.join("link")).unwrap();
    let sources = [Source::file(root.join("link/../top.toml")).allow_extends()];
    assert_loads(&sources, "dir", &format!("{:?}", root.join("real/out")), &[]);
    assert_loads(&sources, "mode", "5", &[]);
}

#[test]
fn a_named_value_has_that_name_as_its_origin() {
    let value = Map::from_iter([("tool", Map::from_iter([("mode", "many")]))]);
    for loaded in on_both(&[Source::value(value).named("Cargo.toml")]) {
        let error = loaded.unwrap_err();
        let origin = only(&error).origin().unwrap();
        assert_eq!((origin.to_string().as_str(), origin.line()), ("Cargo.toml", None));
    }
}

#[test]
fn a_plugin_with_state_warns_when_it_is_applied_again() {
    struct Numbered<State>(State);
    impl<State: Send + Sync + 'static> Plugin for Numbered<State> {
        fn apply(&self, _: &mut Model) -> enhance::Result<()> {
            Ok(())
        }
    }
    let mut model = Model::new(Scope::global());
    model.apply(Numbered(())).unwrap();
    model.apply(Box::new(Numbered(()))).unwrap();
    model.apply(Numbered(1)).unwrap();
    assert!(model.warnings().is_empty());
    model.apply(Numbered(2)).unwrap();
    assert!(model.warnings()[0].message().contains("applied again"));
}

#[test]
fn bidirectional_controls_are_escaped_in_exports_and_pages() {
    let text = "a\u{202e}b\u{2066}c\u{200f}";
    let value = Value::from(Map::from_iter([(text, text)]));
    for format in [Format::Toml, Format::Json, Format::Yaml] {
        let written = format.write(&value).unwrap();
        assert!(written.is_ascii(), "{written}");
        assert_eq!(parse(Source::text(format, written)), value);
    }
    #[cfg(feature = "docs")]
    {
        let reference = enhance::docs::Reference::of::<Db>().title(text);
        let mut model = Model::new(Scope::global());
        model.create::<Db>("db", move |db| _ = db.name(text)).unwrap();
        for page in [
            reference.html(),
            reference.markdown(),
            reference.json_schema(),
            reference.template(Format::Toml),
            enhance::docs::values_html(&model).unwrap(),
        ] {
            assert!(!page.contains(['\u{202e}', '\u{2066}', '\u{200f}']));
            assert!(page.to_lowercase().contains("202e"));
        }
    }
}

#[test]
fn an_ampersand_in_a_graph_is_not_an_entity() {
    let mut model = Model::new(Scope::global());
    model.create::<Db>("db", |_| {}).unwrap();
    model.load(Source::toml("db.name = 'a'").named("R&lt;D.toml")).unwrap();
    assert!(model.graph().unwrap().contains("R&amp;lt;D.toml"));
}

#[cfg(feature = "script")]
#[test]
fn an_escape_in_a_script_warns_about_backslashes_only_in_a_path() {
    for (statement, count) in [
        (r#"dir = "out\temp""#, 1),
        (r#"dirs = ["a\new", "b\\new"]"#, 1),
        (r#"dirs += "a\run""#, 1),
        (r#"label = "a\tb""#, 0),
    ] {
        let mut model = Model::new(Scope::project("/srv"));
        model.create::<Tool>("tool", |_| {}).unwrap();
        let text = format!("model {{ tool {{ {statement} }} }}");
        model.apply(Script::compile("build.rhai", text).unwrap()).unwrap();
        model.close_all().unwrap();
        let warnings = model.warnings();
        assert_eq!(warnings.len(), count, "{statement}");
        assert!(warnings.iter().all(|warning| warning.to_string().contains("backslashes")));
    }
}

#[test]
fn two_variables_may_give_one_property_the_same_value() {
    let source = Source::env_from("APP", [("APP_TOOL_DB_TTL", "9"), ("APP_TOOL_DB_MAX_AGE", "9")]);
    assert_loads(&[source], "db.max_age", "9", &[]);
}
