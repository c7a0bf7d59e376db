//! Scripts as plugins, `apply_from`, and scripts that several projects share.

use enhance::script::{Compiler, Limits};
use tempfile::TempDir;

use super::*;

fn directory(files: &[(&str, &str)]) -> TempDir {
    let dir = TempDir::new().unwrap();
    for (name, text) in files {
        let path = dir.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    dir
}

fn build_script(dir: &TempDir) -> enhance::Result<Script> {
    Compiler::new().allow_apply_from().file(dir.path().join("build.rhai"))
}

fn archive_of(model: &Model) -> Closed<Archive> {
    model.get("archive").unwrap()
}

#[test]
fn a_script_plugin_applies_once_and_only_on_request() {
    let plugin = Script::compile(
        "tag.rhai",
        r#"apply("archive"); apply("tag"); model { archive.tags $("project.id") }"#,
    )
    .unwrap();
    let mut model = bare_model("/srv/app");
    model.register_script("tag", &plugin).unwrap();
    model.register_script("tag", plugin).unwrap();
    assert!(!model.has_plugin("tag"));
    model
        .load(Source::value(Value::Map([("plugins", Value::from(["tag"]))].into_iter().collect())))
        .unwrap();
    model.apply(Script::compile("build.rhai", r#"apply("tag")"#).unwrap()).unwrap();
    assert!(model.has_plugin("tag"));
    assert_eq!(archive_of(&model).tags, ["app"]);
    assert!(model.explain("archive.tags").unwrap().to_string().contains("plugin `tag`"));
}

#[test]
fn an_id_names_one_plugin() {
    let script = |name| Script::compile(name, "").unwrap();
    let mut model = new_model();
    model.register_script("tag", script("a.rhai")).unwrap();
    let error = model.register_script("tag", script("b.rhai")).unwrap_err();
    assert_problem(&error, ProblemKind::Duplicate, &["a.rhai", "b.rhai"]);
    let error = model.register_script("archive", script("b.rhai")).unwrap_err();
    assert_problem(&error, ProblemKind::Duplicate, &["`archive`"]);
}

#[test]
fn apply_from_is_off_by_default_and_only_for_the_top_level() {
    let dir =
        directory(&[("build.rhai", r#"try { apply_from("a.rhai") } catch { }"#), ("a.rhai", "")]);
    let error = outcome(Script::file(dir.path().join("build.rhai"))).unwrap_err();
    assert_problem(&error, ProblemKind::Unsupported, &["allow_apply_from", "build.rhai:1:7"]);
    let text = in_archive(r#"let _ = apply_from("a.rhai")"#);
    let error =
        outcome(Compiler::new().allow_apply_from().compile("build.rhai", text)).unwrap_err();
    assert_problem(&error, ProblemKind::Failed, &["top level"]);
}

#[test]
fn files_apply_in_order_and_once_with_paths_beside_each() {
    let dir = directory(&[
        (
            "build.rhai",
            r#"model { archive.tags "1" }; apply_from("conf/a.rhai"); apply_from("conf/b.rhai"); model { archive.tags "4" }"#,
        ),
        (
            "conf/a.rhai",
            r#"apply_from("b.rhai"); model { archive { tags "3"; output_dir = "out" } }"#,
        ),
        ("conf/b.rhai", r#"model { archive.tags "2" }"#),
    ]);
    let script = build_script(&dir).unwrap();
    let archive = archive_of(&applied(&script).unwrap());
    assert_eq!(archive.tags, ["1", "2", "3", "4"]);
    assert_eq!(archive.output_dir, dir.path().join("conf/out"));

    std::fs::write(dir.path().join("conf/b.rhai"), r#"model { archive.tags "new" }"#).unwrap();
    assert_eq!(archive_of(&applied(&script).unwrap()).tags, ["1", "new", "3", "4"]);
}

#[test]
fn a_loop_is_reported_with_its_files() {
    let dir = directory(&[
        ("build.rhai", r#"apply_from("a.rhai")"#),
        ("a.rhai", r#"apply_from("conf/b.rhai")"#),
        ("conf/b.rhai", r#"apply_from("../a.rhai")"#),
    ]);
    let chain =
        ["a.rhai", "conf/b.rhai", "a.rhai"].map(|name| dir.path().join(name).display().to_string());
    let error = outcome(build_script(&dir)).unwrap_err();
    assert_problem(
        &error,
        ProblemKind::Cycle,
        &[&format!("loop: {}", chain.join(" -> ")), "b.rhai:1:1"],
    );
}

#[test]
fn a_failure_names_both_files_and_is_undone() {
    let dir = directory(&[
        ("build.rhai", "apply_from(\"a.rhai\")\napply_from(\"b.rhai\")"),
        ("a.rhai", r#"model { archive.tags "a" }"#),
    ]);
    let script = build_script(&dir).unwrap();
    let mut model = new_model();
    assert_problem(
        &model.apply(&script).unwrap_err(),
        ProblemKind::Io,
        &["b.rhai", "build.rhai:2"],
    );
    std::fs::write(dir.path().join("b.rhai"), "let = 1").unwrap();
    assert_problem(
        &model.apply(&script).unwrap_err(),
        ProblemKind::Syntax,
        &["b.rhai:1", "build.rhai:2"],
    );
    std::fs::write(dir.path().join("b.rhai"), "").unwrap();
    model.apply(&script).unwrap();
    assert_eq!(archive_of(&model).tags, ["a"]);
}

#[test]
fn applied_files_share_the_limits() {
    let dir = directory(&[
        ("build.rhai", r#"for i in 0..600 { }; apply_from("a.rhai")"#),
        ("a.rhai", r#"for i in 0..600 { }; apply_from("b.rhai")"#),
        ("b.rhai", ""),
    ]);
    for (limits, name) in [
        (Limits::new().max_operations(1000), "max_operations"),
        (Limits::new().max_depth(1), "max_depth"),
    ] {
        let compiler = Compiler::new().allow_apply_from().limits(limits);
        outcome(compiler.file(dir.path().join("a.rhai"))).unwrap();
        let error = outcome(compiler.file(dir.path().join("build.rhai"))).unwrap_err();
        assert_problem(&error, ProblemKind::Limit, &[name]);
    }
}

#[test]
fn a_shared_script_resolves_paths_in_each_project() {
    let dir = directory(&[
        ("build.rhai", r#"apply_from("a.rhai"); model { archive.output_dir = "out" }"#),
        ("a.rhai", r#"model { archive.sources "src" }"#),
    ]);
    let script = build_script(&dir).unwrap().relative_to_scope();
    for project in ["/srv/a", "/srv/b"] {
        let mut model = bare_model(project);
        model.apply_id("archive").unwrap();
        model.apply(&script).unwrap();
        let archive = archive_of(&model);
        assert_eq!(archive.output_dir, model.scope().file("out").unwrap());
        assert_eq!(archive.sources, [model.scope().file("src").unwrap()]);
    }
}

#[cfg(feature = "cache")]
#[test]
fn the_cache_tells_where_paths_start() {
    let dir = directory(&[("build.rhai", r#"model { layout.build_dir = "out" }"#)]);
    let beside = build_script(&dir).unwrap();
    for (script, base) in [
        (beside.clone(), dir.path().to_owned()),
        (beside.relative_to_scope(), dir.path().join("app")),
    ] {
        let mut model = Model::new(Scope::project(dir.path().join("app")));
        model.cache(dir.path().join("cache")).apply(script).unwrap();
        assert_eq!(model.get::<Layout>("layout").unwrap().build_dir, base.join("out"));
    }
}
