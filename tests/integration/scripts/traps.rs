//! Places where Rhai by itself would misread a script or lose a write.

use super::*;

#[test]
fn words_that_rhai_reserves_are_ordinary_names() {
    let value = run(r#"let default = #{ new: "n", if: "i" }; let module = true
        model {
            project { debug = module; package = default.new + default.if
                switch = true }
            archive { label = `${$("project").debug} ${$("project").package} ${$("project").switch}` }
        }"#);
    assert_eq!(value["archive"]["label"], "true ni true");
}

#[test]
fn model_is_a_name_after_a_dot_and_in_a_block() {
    let value = run(
        r#"model { project { model = "T" } archive { let p = $("project"); if "" != p.model { label = p.model } } }"#,
    );
    assert_eq!(value["archive"]["label"], "T");
}

#[test]
fn an_assignment_in_a_closure_or_an_expression_works_or_fails() {
    assert_eq!(
        archive("let total = 0; let _ = [1, 2].map(|n| total += n); retries = total + 1")["retries"],
        4
    );
    for text in [
        in_archive("let set = || retries = 5"),
        in_archive("label = if true { retries = 5; \"a\" }"),
        format!("let retries = 1; {}", in_archive("let _ = [1].map(|n| { retries = n })")),
        "\nfn set() { retries = 5 }".to_owned(),
    ] {
        let error = Script::compile("build.rhai", text).unwrap_err();
        assert_problem(
            &error,
            ProblemKind::UnknownName,
            &["build.rhai:2:", "cannot assign to `retries`"],
        );
    }
    let captured = format!(
        "let retries = 1; let set = |n| retries = n\n{}",
        in_archive("let _ = set.call(5)")
    );
    assert_problem(&failure(&captured), ProblemKind::ReadOnly, &["`retries`"]);
}

#[test]
fn a_variable_never_swallows_a_write_to_a_property() {
    let value = run(
        "let label = \"a\"; model { archive { label = label; let level = 2; compression { level = level } } }",
    );
    assert_eq!(
        (&value["archive"]["label"], &value["archive"]["compression"]["level"]),
        (&"a".into(), &2.into())
    );
    assert_eq!(archive("let retries = 1; \"retries\" = retries")["retries"], 1);
    for statements in [
        "let retries = 1; retries = 5",
        "let retries = 1; label = if true { retries = 5; retries }",
        "ext { let x = 1; x = 2 }",
    ] {
        assert_problem(
            &failure(&in_archive(statements)),
            ProblemKind::Ambiguous,
            &["the variable or the property"],
        );
    }
    assert_problem(
        &failure(&in_archive("let n = 0; compression { n += 1 }")),
        ProblemKind::UnknownName,
        &["the block that declares it"],
    );
}

#[test]
fn an_assignment_never_lands_on_an_enclosing_object() {
    assert_problem(
        &failure(&in_archive("compression { retries = 5 }")),
        ProblemKind::UnknownName,
        &["build.rhai:2:15", "retries"],
    );
}

#[test]
fn an_input_in_a_function_is_refused_when_compiling() {
    let error =
        Script::compile("build.rhai", "fn version() { $(\"project\").version }").unwrap_err();
    assert_problem(&error, ProblemKind::Syntax, &["build.rhai:1:16", "in a function"]);
}

#[test]
fn a_dotted_assignment_writes_only_its_last_name() {
    let model = applied(
        &Script::compile(
            "build.rhai",
            "model { archive.peers = [#{}, #{}]\narchive.peers[1].level = 1 }",
        )
        .unwrap(),
    )
    .unwrap();
    let archive: Closed<Archive> = model.get("archive").unwrap();
    assert_eq!(Closed::origin(&archive, "peers[1].level").unwrap().to_string(), "build.rhai:2:1");
    assert_ne!(Closed::origin(&archive, "peers[0]").and_then(|origin| origin.line()), Some(2));
    assert_problem(
        &failure("archive.compression.level = 1"),
        ProblemKind::UnknownName,
        &["inside `model { }`"],
    );
}

#[test]
fn tag_is_a_property_and_a_number_keeps_its_spelling() {
    let value = run(r#"let v = 2.50; model { project.tag = "t"
        archive { label = $("project").tag + ""; tags 1.10, [007, -0.50], v, if true { 1.20 } else { 0 }, v + 1.0 } }"#);
    assert_eq!(value["archive"]["label"], "t");
    assert_eq!(
        value["archive"]["tags"],
        Value::from(["1.10", "007", "-0.50", "2.50", "1.20", "3.5"])
    );
}

#[test]
fn our_syntax_in_a_closure_does_not_panic() {
    assert_eq!(archive("let read = || $(\"project\").id; label = read.call()")["label"], "app");
    assert_problem(
        &failure("let f = || { model { archive { } } }"),
        ProblemKind::Syntax,
        &["cannot appear in"],
    );
}

#[test]
fn scripts_cannot_import_evaluate_sleep_or_read_the_clock() {
    for text in ["import \"other\" as other", "eval(\"1\")"] {
        assert_problem(&failure(text), ProblemKind::Unsupported, &["build.rhai:1:1"]);
    }
    for text in ["sleep(1)", "timestamp()", "exit()", "env(\"HOME\")"] {
        assert_problem(&failure(text), ProblemKind::UnknownName, &["there is no function"]);
    }
    assert!(failure("Fn(\"eval\").call(\"1\")").to_string().contains("build.rhai:1:"));
}

#[test]
fn a_bare_name_does_not_swallow_the_next_line() {
    assert_problem(
        &failure(&in_archive("never_retry\nlabel = \"a\"")),
        ProblemKind::Syntax,
        &["build.rhai:2:1", "`name()`"],
    );
}
