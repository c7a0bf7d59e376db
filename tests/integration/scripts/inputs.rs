use super::*;

#[test]
fn an_input_is_found_in_closures_strings_and_untaken_branches() {
    let value = archive("tags [1, 2].map(|n| `${$(\"project\").version}-${n}`)");
    assert_eq!(value["tags"], Value::from(["1.2.0-1", "1.2.0-2"]));
    assert_problem(
        &failure(&in_archive("if false { label = $(\"projetc\") }")),
        ProblemKind::Unbound,
        &["build.rhai:2:20", "`project`"],
    );
}

#[test]
fn an_input_takes_a_literal_in_an_elements_block() {
    assert_problem(
        &failure(&in_archive("let p = \"project\"; label = $(p)")),
        ProblemKind::Syntax,
        &["literal"],
    );
    assert_problem(&failure("let p = $(\"project\")"), ProblemKind::Syntax, &["element's block"]);
    assert_problem(
        &failure(&in_archive("label = $(\"a..b\")")),
        ProblemKind::InvalidPath,
        &["build.rhai:2:9"],
    );
}

#[test]
fn inputs_are_read_only() {
    for statements in [
        "$(\"project\").version = \"2\"",
        "label = if true { $(\"project\").version = \"2\"; \"\" }",
        "let p = $(\"project\"); p.version = \"2\"",
        "let _ = $(\"project\").clear()",
    ] {
        assert_problem(
            &failure(&in_archive(statements)),
            ProblemKind::ReadOnly,
            &["build.rhai:2:"],
        );
    }
}

#[test]
fn a_missing_key_is_an_error_with_suggestions() {
    for statements in [
        "note = $(\"project\").verison",
        "note = `v${$(\"project\").verison}`",
        "let p = $(\"project\"); note = p[\"verison\"]",
    ] {
        assert_problem(
            &failure(&in_archive(statements)),
            ProblemKind::UnknownName,
            &["build.rhai:2:", "did you mean `version`"],
        );
    }
}

#[test]
fn an_unset_option_reads_as_null() {
    assert_eq!(
        run("model { project.tag = $(\"archive\").note ?? \"none\" }")["project"]["tag"],
        "none"
    );
}

#[test]
fn a_huge_integer_passes_through_unchanged() {
    let value = run(
        "model { archive.size = 18446744073709551615; project { let n = $(\"archive\").size; tag = `${n}` } }",
    );
    assert_eq!(value["project"]["tag"], "18446744073709551615");
}

#[test]
fn a_block_that_reads_its_own_element_is_a_cycle() {
    for statements in
        ["compression { level = $(\"archive\").retries }", "note = $(\"archive.label\")"]
    {
        assert_problem(
            &failure(&in_archive(statements)),
            ProblemKind::Cycle,
            &["build.rhai:2:", "`archive", "cannot read its own element", "`let`", "`+=`"],
        );
    }
}

#[test]
fn a_property_that_is_read_as_a_variable_gets_advice_that_works() {
    for statements in
        ["note = \"v\" + label", "tags = tags + [\"a\"]", "compression { level = retries }"]
    {
        let error = failure(&in_archive(statements));
        assert_problem(&error, ProblemKind::UnknownName, &["its own element", "`let`", "`+=`"]);
        assert!(!error.to_string().contains("$("), "{error}");
    }
}

#[test]
fn a_copy_of_an_input_can_be_changed() {
    let error = failure(&in_archive("let z = $(\"project\"); z.jobs = 1"));
    assert_problem(&error, ProblemKind::ReadOnly, &["`let copy = z`"]);
    let value = archive("let z = $(\"project\"); let copy = z; copy.jobs = 7; retries = copy.jobs");
    assert_eq!(value["retries"], 7);
}
