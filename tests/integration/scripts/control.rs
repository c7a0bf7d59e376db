//! `switch`, `try`, `do` and bare blocks around statements that set properties.

use super::*;

#[test]
fn a_switch_runs_the_statements_of_one_case() {
    let tags = |x: &str| {
        let statements = format!(
            r#"let x = {x}; let on = true
            switch x {{
                1 | 2 => {{ tags "low"
                    tags "few" }}
                "a" if !on => tags "never",
                "a" => tags "a", $("project").id,
                [1, [2]] => tags("list"),
                () => never_retry(),
                3..9 => switch x {{ 3 => tags += "three" }},
                _ => tags = ["other"]
            }}
            tags "end""#
        );
        archive(&statements)["tags"].clone()
    };
    assert_eq!(tags("2"), Value::from(["low", "few", "end"]));
    assert_eq!(tags("\"a\""), Value::from(["a", "app", "end"]));
    assert_eq!(tags("[1, [2]]"), Value::from(["list", "end"]));
    assert_eq!(tags("3"), Value::from(["three", "end"]));
    assert_eq!(tags("4"), Value::from(["end"]));
    assert_eq!(tags("null"), Value::from(["end"]));
    assert_eq!(tags("0"), Value::from(["other", "end"]));
}

#[test]
fn a_case_can_leave_a_loop_or_hold_a_block() {
    let value = archive(
        "for i in 0..9 { switch i { 0 => continue, 2 => break, _ => compression { level = $(\"project\").jobs + i } } tags i }",
    );
    assert_eq!(value["tags"], Value::from(["1"]));
    assert_eq!(value["compression"]["level"], 1);
}

#[test]
fn try_catches_what_a_computation_throws() {
    let value = archive(
        r#"try { retries = 1; size = parse_int("x"); retries = 2 } catch { tags "parse" }
        try { let a = 1; compression { throw #{ code: 7 } } } catch (e) { tags e.code }
        try { try { throw "inner" } catch { throw } } catch (e) { tags e }
        try { label = $("project").nothing } catch (e) { tags e.message }
        try { signing { key = $("project").id } } catch { tags "never" }"#,
    );
    assert_eq!(value["retries"], 1);
    assert_eq!(value["signing"]["key"], "app");
    assert_eq!(value["tags"], Value::from(["parse", "7", "inner", "`project` has no `nothing`"]));
    assert_eq!(run("try { model { archive.retries = 8 } } catch { }")["archive"]["retries"], 8);
}

#[test]
fn try_catches_no_limit_and_no_refused_write() {
    for (statements, kind) in [
        ("try { loop { } } catch { }", ProblemKind::Limit),
        ("try { retries = -1 } catch { }", ProblemKind::InvalidValue),
        ("try { retires = 1 } catch { }", ProblemKind::UnknownName),
        ("try { throw 1 } catch { throw }", ProblemKind::Failed),
    ] {
        assert_problem(&failure(&in_archive(statements)), kind, &["build.rhai:2:"]);
    }
}

#[test]
fn bare_blocks_and_do_loops_hold_statements() {
    let value = archive(
        "let n = 0\n{ let n = 5\n retries = n }\ndo { tags n; n += 1 } while n < 2\ndo { tags n } until true",
    );
    assert_eq!(value["retries"], 5);
    assert_eq!(value["tags"], Value::from(["0", "1", "2"]));
}

#[test]
fn malformed_statements_say_what_to_write() {
    for (statements, advice) in [
        ("[1, 2].for_each(|| 1)", "`for item in [..] { .. }`"),
        ("switch 1 { 1 => retries = 1\n 2 => retries = 2 }", "a comma is missing"),
        ("switch 1 { retries = 1 }", "`1 => { .. }`"),
        ("switch 1 { 1 => }", "expected a statement"),
        ("try { retries = 1 }", "expected `catch`"),
        ("let i = 0; let j = i++", "`++`"),
        ("let i = this", "`this`"),
    ] {
        assert_problem(&failure(&in_archive(statements)), ProblemKind::Syntax, &[advice]);
    }
}
