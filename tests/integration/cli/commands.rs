use serde_json::{Value, json};
use tempfile::tempdir;

use super::*;

#[test]
fn model_shows_everything_or_one_path() {
    let whole = output(&["model", "--set", "archive.retries=7"]);
    assert!(whole.contains("sources") && whole.contains("argument archive.retries"), "{whole}");
    let part = output(&["model", "archive.retries"]);
    assert!(part.contains('3') && !part.contains("sources"), "{part}");
}

#[test]
fn a_mistyped_path_gets_a_suggestion_and_no_place_in_the_library() {
    for arguments in [["explain", "archive.retrys"], ["model", "archiv"], ["explain", "a..b"]] {
        let outcome = run(&arguments);
        assert_eq!(
            (outcome.output(), outcome.errors().len(), outcome.errors()[0].origin()),
            ("", 1, None)
        );
    }
    assert!(run(&["explain", "archive.retrys"]).errors()[0].to_string().contains("`retries`"));
}

#[test]
fn export_writes_each_format_and_secrets_only_on_request() {
    assert_eq!(output(&["export"]), "[archive]\nretries = 3\nsources = []\n");
    assert_eq!(output(&["export", "--format", "YML"]), "archive:\n  retries: 3\n  sources: []\n");
    let text =
        output(&["export", "--format", "json", "--with-secrets", "--set", "archive.token=t"]);
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["archive"]["token"], "t");
}

#[test]
fn no_command_shows_a_secret() {
    for command in [
        &["model"][..],
        &["model", "archive.token"],
        &["explain", "archive.token"],
        &["export"],
        &["profile"],
        &["graph"],
        &["check"],
    ] {
        let shown = output(&[command, &["--set", "archive.token=hunter2"]].concat());
        assert!(!shown.is_empty() && !shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn profile_runs_the_rules_and_graph_is_dot() {
    assert!(output(&["profile"]).contains("model.create"));
    assert!(output(&["graph"]).starts_with("digraph"));
}

#[test]
fn check_lists_each_problem_once() {
    assert_eq!(output(&["check"]), "no errors\n");
    assert_eq!(run(&["check", "--set", "archiv.retries=1"]).errors().len(), 1);
    assert_eq!(
        run(&["check", "--set", "archive.retries=x", "--set", "archive.nope=1"]).errors().len(),
        2
    );
}

fn problems(text: &str) -> (String, Value) {
    let dir = tempdir().unwrap();
    let file = write(&dir, "a.toml", text);
    let outcome = run(&["check", "--format", "json", "--config", &file]);
    (file, serde_json::from_str::<Value>(outcome.output()).unwrap()["problems"].take())
}

#[test]
fn check_gives_json_for_editors() {
    assert_eq!(problems("").1, json!([]));
    let (file, found) = problems("[archive]\nretrys = 1");
    let expected = json!([{
        "severity": "error", "kind": "unknown-name", "message": found[0]["message"], "path": "archive.retrys",
        "origin": format!("{file}:2:1"), "file": file, "line": 2, "column": 1, "end_line": 2, "end_column": 11,
        "notes": [], "help": "did you mean `retries`?",
    }]);
    assert_eq!(found, expected);
    assert_eq!(problems("archive.legacy = 1").1[0]["severity"], "warning");
    assert_eq!(problems("archive.retries =").1[0]["kind"], "syntax");
}
