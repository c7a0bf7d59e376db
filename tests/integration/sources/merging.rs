//! What every format does alike.

use enhance::prelude::*;
use enhance::{Map, Value};
use indexmap::IndexMap;

use super::fixtures::*;

#[test]
fn every_format_gives_the_same_settings_and_its_own_places() {
    let cases = [
        (Source::toml("tags = ['a']\n[server]\n  port = 8"), "<toml>:3:3"),
        (Source::json("{\"tags\": [\"a\"],\n\"server\": {\"port\": 8}}"), "<json>:2:12"),
        (Source::yaml("tags: [a]\nserver:\n    port: 8").named("stdin"), "stdin:3:5"),
    ];
    for (source, place) in cases {
        let app = load::<App>([source]);
        assert_eq!(
            (&app.tags[..], &*app.server.host, app.server.port),
            (&["a".to_owned()][..], "localhost", 8)
        );
        assert_eq!(app.origin("server.port").unwrap().to_string(), place);
    }
}

#[test]
fn a_value_merges_like_a_file_and_its_origin_is_the_call() {
    let (source, line) =
        (Source::value(Map::from_iter([("server", Map::from_iter([("port", 8)]))])), line!());
    let app = load::<App>([Source::toml("server.host = 'h'"), source]);
    assert_eq!((&*app.server.host, app.server.port), ("h", 8));
    assert_eq!(app.origin("server.port").unwrap().line(), Some(line));
}

#[test]
fn map_keys_keep_their_case_their_dots_and_their_order() {
    let lower = Source::toml("headers = { X-Trace = 'a', x-trace = 'b', 'eu.example.org' = 'c' }");
    let app = load::<App>([lower, Source::yaml("headers: {A: d, X-Trace: e}")]);
    assert_eq!(
        app.headers.keys().collect::<Vec<_>>(),
        ["X-Trace", "x-trace", "eu.example.org", "A"]
    );
    assert_eq!(app.headers["X-Trace"], "e");
    let error = refuse::<App>(Source::toml("headers.'eu.example.org' = [1]"));
    assert_eq!(app.get(only(&error).path()).unwrap(), "c");
}

#[test]
fn a_duplicate_key_gives_both_places() {
    let cases = [
        (Source::toml("jobs = 2\njobs = 9"), "<toml>:1:1", "<toml>:2:1"),
        (Source::json("{\"jobs\": 2, \"jobs\": 9}"), "<json>:1:2", "<json>:1:13"),
        (Source::yaml("jobs: 2\n'jobs': 9"), "<yaml>:1:1", "<yaml>:2:1"),
    ];
    for (source, first, second) in cases {
        let error = refuse::<App>(source);
        assert_eq!(summary(error.problems()), [format!("duplicate at {second}")]);
        assert!(error.to_string().contains(first), "{error}");
    }
}

#[test]
fn a_misspelt_key_is_an_error_or_a_warning_with_a_suggestion() {
    let source = Source::toml("jobs = 2\n[servre]\nport = 1");
    let error = refuse::<App>(source.clone());
    assert_eq!(summary(error.problems()), ["unknown-name at <toml>:2:1"]);
    assert!(error.to_string().contains("`server`"), "{error}");
    let app = load::<App>([source.warn_on_unknown_keys()]);
    assert_eq!((app.jobs, summary(app.warnings())), (2, summary(error.problems())));
}

#[test]
fn retired_keys_warn_and_aliases_work_inside_a_flattened_struct() {
    #[derive(Managed)]
    struct Pool {
        #[managed(alias = "threads")]
        workers: u32,
    }
    #[derive(Managed)]
    #[managed(retired("legacy-mode"))]
    struct Tool {
        #[managed(flatten)]
        pool: Pool,
    }
    let tool = load::<Tool>([
        Source::toml("workers = 1"),
        Source::toml("threads = 2\nlegacy-mode = false"),
    ]);
    assert_eq!(tool.pool.workers, 2);
    assert_eq!(summary(tool.warnings()), ["deprecated at <toml>:2:1"]);
}

#[test]
fn an_inherited_value_can_be_cleared() {
    for upper in
        [Source::yaml("proxy: null"), Source::json("{\"proxy\": null}"), Source::toml("proxy = {}")]
    {
        assert_eq!(load::<App>([Source::toml("proxy = 'p'"), upper]).proxy, None);
    }
}

#[test]
fn lists_replace_unless_they_append() {
    let app = load::<App>([
        Source::toml("tags = ['less', '-R']\nplugins = ['a']"),
        Source::yaml("tags: [bat]\nplugins: [b]"),
    ]);
    assert_eq!(app.tags, ["bat"]);
    assert_eq!(app.plugins, ["a", "b"]);
}

#[test]
fn empty_collections_and_the_order_of_tables_survive() {
    #[derive(Managed)]
    struct Site {
        #[managed(default = ["target"])]
        skip: Vec<String>,
        step: IndexMap<String, Cache>,
    }
    let site = load::<Site>([Source::toml("skip = []\n[step.zip]\n[step.build]\n[step.mail]")]);
    assert!(site.skip.is_empty());
    assert_eq!(site.step.keys().collect::<Vec<_>>(), ["zip", "build", "mail"]);
}

#[test]
fn a_failed_load_reports_everything_and_changes_nothing() {
    let mut app = load::<App>([Source::toml("server.host = 'h'")]);
    let before: Value = app.export().unwrap();
    let text = "name = 'n'\njobs = -3\nserver = { host = 'x', port = 70000 }\n[[peer]]\n[[peer]]\naddr = 'nope'";
    let error = app.load(Source::toml(text)).unwrap_err();
    assert_eq!(
        error.problems().iter().map(Problem::path).collect::<Vec<_>>(),
        ["jobs", "server.port", "peer[1].addr"]
    );
    assert_eq!(summary(error.problems())[2], "invalid-value at <toml>:6:1");
    assert_eq!(app.export().unwrap(), before);
}

#[test]
fn integers_beyond_i64_are_exact() {
    for source in
        [Source::json("{\"big\": 9223372036854775809}"), Source::yaml("big: 9223372036854775809")]
    {
        assert_eq!(load::<App>([source]).big, (1 << 63) + 1);
    }
}

#[test]
fn one_source_serves_many_nodes_and_never_prints_its_values() {
    let source = Source::toml("name = 'hunter2'");
    for _ in 0..2 {
        let mut app = node::<App>();
        app.load(&source).unwrap();
        assert_eq!(app.name, "hunter2");
    }
    let others = [
        Source::args(["a=hunter2"]),
        Source::env_from("A", [("A_B", "hunter2")]),
        Source::value("hunter2"),
    ];
    assert!(!format!("{source:?} {others:?}").contains("hunter2"));
}
