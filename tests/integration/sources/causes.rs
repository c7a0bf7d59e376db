//! Syntax errors name their cause, and problems come in the order of the file.

use enhance::config::Format;
use enhance::prelude::*;

use super::fixtures::summary;
use super::tool::on_both;

/// Each case is a text, the line of its mistake, and a part of the message.
#[track_caller]
fn assert_causes(format: Format, cases: &[(&str, u32, &str)]) {
    let mut wrong = Vec::new();
    for (text, line, cause) in cases {
        for loaded in on_both(&[Source::text(format, text)]) {
            let error = loaded.expect_err(text);
            let problem = &error.problems()[0];
            let is_right = problem.kind() == ProblemKind::Syntax
                && problem.origin().and_then(Origin::line) == Some(*line)
                && problem.message().contains(cause);
            if !is_right {
                wrong.push(format!("{text:?}: {error}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_toml_number_with_a_tail_is_not_a_number() {
    for value in ["30_000ms", "1_024*1024", "-1_0k", "1_a", "1_0-2", "1_0:30", "1_000é", "1_0/2"] {
        for text in [format!("tool.free = {value}"), format!("tool.free = [{{ a = {value} }}]")] {
            assert_causes(Format::Toml, &[(&text, 1, "")]);
        }
    }
}

#[test]
fn toml_mistakes() {
    assert_causes(
        Format::Toml,
        &[
            ("note = null", 1, "TOML has no null; write `{}`"),
            ("a = [None]", 1, "TOML has no null"),
            ("a = 1.5h", 1, "put it in quotes"),
            ("a = 1.2.3", 1, "put it in quotes"),
            ("a = 30_000ms", 1, "put it in quotes"),
            ("a = 10.0.0.1:80", 1, "put it in quotes"),
            ("a = test", 1, "text needs quotes"),
            ("a = info", 1, "text needs quotes"),
            ("a = True", 1, "`true` or `false`"),
            ("a = 0644", 1, "`0o644`"),
            ("a = 1,000", 1, "no separators"),
            ("a = 1,5", 1, "no separators"),
            ("a = [1,000]", 1, "no separators"),
            ("a = { b = 1,000 }", 1, "no separators"),
            ("a = 1\ntitle: \"x\"", 2, "use `=`"),
            ("title:x", 1, "use `=`"),
            ("a = { b = 1, c: 2 }", 1, "use `=`"),
            ("a = 'x';", 1, "does not end with `;`"),
            ("a = 1\n// c", 2, "`#`"),
            ("a = 1 // c", 1, "`#`"),
            ("a = 'x' // c", 1, "`#`"),
            ("; c", 1, "`#`"),
            (r#"a = "C:\Users\me""#, 1, "double the backslashes, or use `/`"),
            (r#"a = "C:\data""#, 1, "double the backslashes"),
        ],
    );
}

#[test]
fn json_mistakes() {
    assert_causes(
        Format::Json,
        &[
            (r#"{"a": True}"#, 1, "write `true`"),
            (r#"{"a": [FALSE]}"#, 1, "`false`"),
            (r#"{"a": None}"#, 1, "write `null`"),
            (r#"{"a": NaN}"#, 1, "write `null`"),
            (r#"{"a": -Infinity}"#, 1, "write `null`"),
            (r#"{"a": "C:\Users\me"}"#, 1, "double the backslashes, or use `/`"),
            (r#"{"a": "C:\users"}"#, 1, "double the backslashes"),
        ],
    );
}

#[test]
fn yaml_mistakes() {
    assert_causes(
        Format::Yaml,
        &[
            (r#"a: "C:\Users\me""#, 1, "double the backslashes, or use `/`"),
            (r#"a: "C:\data""#, 1, "double the backslashes"),
            ("title:x", 1, "needs a space"),
            ("title:x\nb: 1", 1, "needs a space"),
            ("a: 1\ntitle:x\n\nb: 1", 2, "needs a space"),
            ("a: 1\ntitle:x\n", 2, "needs a space"),
            ("a:\n  title:x\n  b: 1", 2, "needs a space"),
            ("a:\u{a0}1\nb: 1", 1, "no-break space"),
            ("a: 1\nb:\u{a0}1\nc: 1", 2, "no-break space"),
            ("a:\n\u{a0}\u{a0}b: 1", 2, "no-break space"),
            ("a:\n  b: 1\n\u{a0} c: 1", 3, "no-break space"),
            ("a:\n\tb: 1", 2, "tab"),
            ("a:\n  b: 1\n\tc: 1", 3, "tab"),
            ("a:\n  b: x\n\n  \tc: 1", 4, "tab"),
            ("a: |\n  b:c\n  \td\ne: [1\nf: 2", 5, ""),
        ],
    );
}

#[test]
fn problems_are_sorted_by_file_and_line() {
    let text = "[tool.db]\nx = 1\n[tool]\ny = 1\ny = 2\n[tool.db.z]\n";
    let [node, _] = on_both(&[Source::toml(text)]);
    let lines: Vec<_> = node
        .unwrap_err()
        .problems()
        .iter()
        .filter_map(|problem| problem.origin()?.line())
        .collect();
    assert_eq!(lines, [2, 4, 5, 6]);

    for loaded in on_both(&[Source::toml("[tool.db]\nx = 1\n[tool]\ny = 1\n[tool.db.z]\n")]) {
        let expected = [2, 4, 5].map(|line| format!("unknown-name at <toml>:{line}:1"));
        assert_eq!(summary(loaded.unwrap_err().problems()), expected);
    }
}

#[test]
fn an_unclosed_multi_line_string_is_reported_where_it_starts() {
    assert_causes(
        Format::Toml,
        &[
            ("a = 1\nb = \"\"\"one\ntwo\n", 2, "this `\"\"\"` is never closed"),
            ("a = 1\nb = '''one\ntwo\n", 2, "this `'''` is never closed"),
        ],
    );
}
