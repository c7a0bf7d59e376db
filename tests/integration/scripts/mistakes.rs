use super::*;

#[test]
fn all_refused_writes_are_reported_with_their_places() {
    let error = failure(&in_archive(
        "retires = 5\n  retries = \"many\"\ncompresion { level = 1; level = 2 }\nnothing { }\nlabel { }\nsorces \"a\"",
    ));
    let places: Vec<_> =
        error.problems().iter().map(|problem| problem.origin().unwrap().to_string()).collect();
    assert_eq!(
        places,
        ["2:1", "3:3", "4:1", "5:1", "6:1", "7:1"].map(|place| format!("build.rhai:{place}")),
        "{error}"
    );
    assert_problem(
        &error,
        ProblemKind::UnknownName,
        &["`retries`?", "`compression`?", "`sources`?"],
    );
}

#[test]
fn a_type_has_only_what_it_opted_into() {
    for (statement, kind) in [
        ("jobs 2", ProblemKind::Unsupported),
        ("jobs = \"2\"", ProblemKind::InvalidValue),
        ("Jobs = 2", ProblemKind::UnknownName),
        ("ext { a = 1 }", ProblemKind::UnknownName),
        ("id = \"x\"", ProblemKind::ReadOnly),
    ] {
        assert_problem(
            &failure(&format!("model {{ project {{ {statement} }} }}")),
            kind,
            &["build.rhai:1:19"],
        );
    }
}

#[test]
fn syntax_errors_have_their_places() {
    for (text, place) in [
        ("model {\n archive {", "2:10"),
        ("let é = 1 +", "1:5"),
        ("/* é */ let a = (1 + )", "1:22"),
        ("model { archive { label = \"a } }", "1:27"),
        ("model { archive { label: 1 } }", "1:24"),
        ("model { archive { label = } }", "1:27"),
        ("model { archive { size = 1 + 18446744073709551615 } }", "1:30"),
        ("archive { retries = 1 }", "1:9"),
        ("\n\nfn f() {\n let a = 1\n let b = 2 }", "5:2"),
    ] {
        assert_problem(
            &Script::compile("build.rhai", text).unwrap_err(),
            ProblemKind::Syntax,
            &[&format!("build.rhai:{place}:")],
        );
    }
}

#[test]
fn a_failure_in_a_function_names_both_places() {
    let error = failure(&format!("fn half(n) {{ n / 0 }}\n{}", in_archive("retries = half(4)")));
    assert_problem(
        &error,
        ProblemKind::Failed,
        &["build.rhai:1:", "division by zero", "called from build.rhai:3:11"],
    );
    assert_problem(
        &failure("let release = 1; model { archive.retries = relaese }"),
        ProblemKind::UnknownName,
        &["build.rhai:1:44", "`release`?"],
    );
}

#[test]
fn a_script_that_fails_at_its_top_level_adds_nothing() {
    let mut model = new_model();
    let script =
        Script::compile("build.rhai", "model { archive.retries = 9 }\napply(\"archiv\")").unwrap();
    assert_problem(
        &model.apply(&script).unwrap_err(),
        ProblemKind::UnknownName,
        &["build.rhai:2:1", "`archive`?"],
    );
    assert_eq!(model.get::<Archive>("archive").unwrap().retries, 3);
    assert_problem(
        &failure(&in_archive("let _ = apply(\"archive\")")),
        ProblemKind::Failed,
        &["top level"],
    );
}

#[test]
fn messages_never_show_a_secret() {
    let reading = |statements: &str| {
        format!("model {{ archive.signing.password = \"hunter2\"\n{statements} }}")
    };
    for text in [
        in_archive("signing { password = hunter2 }"),
        in_archive("signing { pasword = \"hunter2\" }"),
        in_archive("signing { password = [\"hunter2\"] }"),
        in_archive("signing { password = \"a\" \"hunter2\" }"),
        in_archive("signing { password = 'hunter2' }"),
        in_archive("signing { password = 1hunter2 }"),
        in_archive("let n = parse_int(\"hunter2\")"),
        reading("project.jobs = $(\"archive\").signing.password"),
        reading("project { throw $(\"archive.signing.password\") }"),
        reading("tasks { let p = $(\"archive\").signing.password; a(pack) { enabled = p } }"),
    ] {
        let error = failure(&text);
        let shown = format!("{error}\n{}", enhance::render(&error));
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn a_script_cut_or_spliced_anywhere_never_panics() {
    let text = "let f = |a| a?.b ?? [1.50, #{ k: 'é' }]; fn g(x) { x } model { tasks { `t${g(1)}`(pack) { for (c, i) in $(\"project\").id { log c, i } } } }";
    assert_eq!(run(text)["tasks"]["t1"]["log"][0], "a");
    for (at, c) in text.char_indices() {
        for broken in
            [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + c.len_utf8()..])]
        {
            if let Err(error) = outcome(Script::compile("build.rhai", &broken)) {
                assert!(
                    error.problems()[0].origin().is_some()
                        && !error.to_string().contains("panicked"),
                    "{broken}: {error}"
                );
            }
        }
    }
}
