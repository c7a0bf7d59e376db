//! Selecting elements by type, checking a type, and reading an element's name.

use enhance::script::Compiler;

use super::*;

#[derive(Debug, Managed)]
struct Shell {
    command: String,
}

impl Task for Shell {}

/// `shell` is registered after the script is applied, as by a later plugin.
fn tasks(statements: &str) -> enhance::Result<Value> {
    let text = format!("model {{ tasks {{ a(pack) {{ }}\n b(shell) {{ }}\n {statements} }} }}");
    let mut model = applied(&Script::compile("build.rhai", text)?)?;
    model.register::<dyn Task, Shell>("shell")?;
    Ok(model.export()?["tasks"].clone())
}

#[test]
fn with_type_filters() {
    for selector in
        ["with_type(shell)", "with_type(\"shell\")", "with_type(Shell)", "all(shell)", "all: shell"]
    {
        let tasks =
            tasks(&format!("{selector} {{ command = element_name() }}\n c(shell) {{ }}")).unwrap();
        assert_eq!(tasks.as_map().unwrap().keys().collect::<Vec<_>>(), ["a", "b", "c"]);
        assert_eq!([&tasks["b"]["command"], &tasks["c"]["command"]], ["b", "c"]);
    }
}

#[test]
fn the_inputs_of_a_filtered_block_belong_only_to_the_selected_elements() {
    let tasks = tasks(r#"a.label = "x"; with_type(shell) { command = $("tasks.a.label") }"#);
    assert_eq!(tasks.unwrap()["b"]["command"], "x");
}

#[test]
fn a_filter_keeps_its_timing() {
    let tasks = tasks(
        r#"after_each(pack) { log "3" } with_type(pack) { log "2" } before_each(pack) { log "1" }"#,
    );
    assert_eq!(tasks.unwrap()["a"]["log"], Value::from(vec!["1", "2", "3"]));
}

#[test]
fn a_quoted_name_creates_an_element() {
    assert_eq!(tasks(r#""with_type"(pack) { label = "x" }"#).unwrap()["with_type"]["label"], "x");
}

#[test]
fn a_filter_needs_a_container_and_a_known_type() {
    let error = tasks("with_type(shel) { }").unwrap_err();
    assert_problem(&error, ProblemKind::UnknownName, &["build.rhai:3", "`shell`"]);
    assert_problem(
        &tasks("with_type() { }").unwrap_err(),
        ProblemKind::Syntax,
        &["with_type(type)"],
    );
    assert_problem(&failure("model { with_type(pack) { } }"), ProblemKind::Syntax, &["container"]);
    assert_problem(
        &failure(&in_archive("with_type(pack) { }")),
        ProblemKind::WrongType,
        &["not a container"],
    );
}

#[test]
fn a_block_can_check_the_type_of_its_subject() {
    assert_eq!(tasks(r#"b: shell { command = "ls" }"#).unwrap()["b"]["command"], "ls");
    assert_problem(
        &tasks("a: shell { }").unwrap_err(),
        ProblemKind::WrongType,
        &["tasks.a", "Pack", "Shell"],
    );

    let value = run("model { archive: Archive { compression: Compression { level = 2 }
        steps { a() { } a: Pack { enabled = true } } } }");
    assert_eq!(value["archive"]["compression"]["level"], 2);
    assert_eq!(value["archive"]["steps"]["a"]["enabled"], true);
    assert_problem(
        &failure("model { archive: pack { } }"),
        ProblemKind::WrongType,
        &["Archive", "Pack"],
    );
    assert_problem(
        &failure("model { archive: Archiv { } }"),
        ProblemKind::UnknownName,
        &["`Archive`"],
    );
    assert_problem(
        &failure(&in_archive("signing: Compression { }")),
        ProblemKind::WrongType,
        &["archive.signing", "Signing"],
    );
}

#[test]
fn element_name_is_that_of_the_element_in_nested_blocks_and_functions() {
    let value = run("fn file() { `${element_name()}.tar` }
        model { archive { env { NAME = file() } steps.inner() { label = element_name() } } }");
    assert_eq!(value["archive"]["env"]["NAME"], "archive.tar");
    assert_eq!(value["archive"]["steps"]["inner"]["label"], "inner");
    assert_problem(
        &failure("let name = element_name()"),
        ProblemKind::Failed,
        &["element's block"],
    );
}

#[test]
fn a_hosts_function_takes_precedence_over_a_built_in_one() {
    let compiler = Compiler::new()
        .function("element_name", || "own")
        .function("apply_from", |path: String| path);
    let text = r#"let a = apply_from("x"); model { archive.label = a + element_name() }"#;
    assert_eq!(outcome(compiler.compile("build.rhai", text)).unwrap()["archive"]["label"], "xown");
}
