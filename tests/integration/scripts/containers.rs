use super::*;

#[test]
fn element_blocks_run_in_the_order_of_their_stages() {
    let value = run(r#"model { tasks {
        after_each { log "after" }
        a { log "named" }
        all { log "all" }
        a(pack) { log "create" }
        before_each { log "before" }
    } tasks.a.log "dotted" }"#);
    assert_eq!(
        value["tasks"]["a"]["log"],
        Value::from(["before", "create", "named", "all", "dotted", "after"])
    );
}

#[test]
fn an_element_can_read_its_sibling() {
    let value = run(r#"model {
        tasks {
            b(pack) { label = $("tasks.a").label + "b" }
            a(pack) { label = "a" }
            c(pack) { }
            c { label = $("tasks.b.label") + "c" }
        }
        archive.steps { x() { label = "x" } y() { } y.label = $("archive.steps.x").label }
    }"#);
    assert_eq!(value["tasks"]["c"]["label"], "abc");
    assert_eq!(value["archive"]["steps"]["y"]["label"], "x");
}

#[test]
fn a_sibling_is_read_even_where_the_plugin_comes_after_the_script() {
    let text = r#"model { tasks { a(pack) { label = "a" } b(pack) { } b { label = $("tasks.a").label } } }"#;
    let mut model = bare_model("/srv/app");
    model.apply(Script::compile("build.rhai", text).unwrap()).unwrap();
    model.apply_id("archive").unwrap();
    assert_eq!(model.get::<Pack>("tasks.b").unwrap().label, "a");
}

#[test]
fn a_block_that_nobody_needs_never_runs_and_nor_do_its_inputs() {
    let text = r#"model {
        project { throw "project ran" }
        tasks { a(pack) { } b(pack) { throw "b ran" } c(pack) { } c { label = $("project").version } }
    }"#;
    let model = applied(&Script::compile("build.rhai", text).unwrap()).unwrap();
    assert!(!model.get::<Pack>("tasks.a").unwrap().enabled);
    assert_problem(
        &model.get::<Pack>("tasks.b").unwrap_err(),
        ProblemKind::Failed,
        &["build.rhai:3:", "b ran"],
    );
}

#[test]
fn elements_are_created_in_loops_and_at_the_top_level() {
    let value = run(r#"model {
        tasks { for os in ["mac", "linux"] { `pack-${os}`(pack) { label = os } } pack-all("pack") { } }
        lone(pack) { label = $("tasks.pack-mac").label }
    }"#);
    assert!(value["tasks"].as_map().unwrap().keys().eq(["pack-mac", "pack-linux", "pack-all"]));
    assert_eq!(value["lone"]["label"], "mac");
}

#[test]
fn unknown_elements_and_types_get_suggestions() {
    for (text, near) in [
        ("model { tasks { a(pakc) { } } }", "`pack`"),
        ("model { a(pakc) { } }", "`pack`"),
        ("model { archiv { } }", "`archive`"),
        ("model { tasks { docs(pack) { } dcos { } } }", "`docs`"),
        ("model { archive.steps { docs() { } dcos.label = 1 } }", "`docs`"),
    ] {
        let message = failure(text).to_string();
        assert!(
            message.contains("build.rhai:1:") && message.contains(&format!("did you mean {near}")),
            "{message}"
        );
    }
    assert_problem(
        &failure("model { archive { x(pack) { } } }"),
        ProblemKind::WrongType,
        &["not a container"],
    );
}
