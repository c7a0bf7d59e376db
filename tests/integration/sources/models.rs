//! Sources as the rules of a model.

use enhance::prelude::*;
use enhance::render;

use super::fixtures::{Server, load, only, parse, summary};
use super::project::*;

const TASKS: &str = "plugins = ['tasks']\n[tasks.a]\ntype = 'pack'\nlabel = 'first'\nlevel = 4\n";

#[test]
fn sources_apply_as_loaded_and_arguments_last() {
    let model = loaded([
        Source::args(["archive.retries=9"]),
        Source::toml("[archive]\nretries = 4\nname = 'toml'\nproxy = 'toml'"),
        Source::env_from(
            "APP",
            [
                ("APP_ARCHIVE_RETRIES", "5"),
                ("APP_ARCHIVE_NAME", "env"),
                ("APP_ARCHIVE_PROXY", "env"),
            ],
        ),
        Source::json(r#"{"archive": {"proxy": "json"}}"#),
    ]);
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!(
        (archive.retries, &*archive.name, archive.proxy.as_deref()),
        (9, "env", Some("json"))
    );
    let explanation = model.explain("archive.retries").unwrap();
    let origins: Vec<_> =
        explanation.writes()[1..].iter().map(|it| it.origin().unwrap().to_string()).collect();
    assert_eq!(
        origins,
        ["<toml>:2:1", "environment variable APP_ARCHIVE_RETRIES", "argument archive.retries"]
    );
}

#[test]
fn a_mistake_surfaces_when_its_element_is_needed() {
    let model = loaded([Source::toml(format!("{TASKS}[tasks.b]\ntype = 'pack'\nlevel = 300"))]);
    assert_eq!(model.value("tasks.a.level").unwrap(), 4);
    assert_eq!(summary(model.close_all().unwrap_err().problems()), ["invalid-value at <toml>:8:1"]);
}

#[test]
fn an_unknown_table_is_an_error_or_a_warning() {
    let source = Source::toml("[archiv]\nretries = 1");
    let error = loaded([source.clone()]).get::<Archive>("archive").unwrap_err();
    assert!(
        error.to_string().starts_with("<toml>:1:1") && error.to_string().contains("`archive`"),
        "{error}"
    );
    let model = loaded([source.warn_on_unknown_keys()]);
    assert_eq!(model.value("archive.retries").unwrap(), 3);
    assert_eq!(model.warnings().len(), 1);
}

#[test]
fn a_failed_load_adds_no_rule_and_no_plugin() {
    let mut model = project();
    let error = model
        .load(Source::toml("plugins = ['tasks', 'taks', 7]\narchive.retries = 1"))
        .unwrap_err();
    assert_eq!(
        summary(error.problems()),
        ["unknown-name at <toml>:1:21", "invalid-value at <toml>:1:29"]
    );
    assert!(!model.has_plugin("tasks"));
    assert_eq!(model.value("archive.retries").unwrap(), 3);
    assert_eq!(
        only(&model.load(Source::toml("archive.retries = 1")).unwrap_err()).kind(),
        ProblemKind::Locked
    );
    assert_eq!(only(&model.load(Source::value(5)).unwrap_err()).kind(), ProblemKind::InvalidValue);
}

#[test]
fn arguments_and_variables_reach_plugins_and_container_elements() {
    let model = loaded([
        Source::args(["plugins+=tasks", "tasks.up.type=upload", "tasks.up.hosts=a,b"]),
        Source::toml("[tasks.pack-all]\ntype = 'pack'"),
        Source::env_from("APP", [("APP_TASKS_PACK_ALL_LEVEL", "7")]),
    ]);
    assert_eq!(model.get::<Upload>("tasks.up").unwrap().hosts, ["a", "b"]);
    assert_eq!(model.value("tasks.pack-all.level").unwrap(), 7);
}

#[test]
fn a_reference_reads_the_final_value() {
    let text = format!(
        "{TASKS}[tasks.b]\ntype = 'pack'\nlabel = '${{archive.name}}-${{tasks.a.label}}'\nlevel = '${{tasks.a.level}}'"
    );
    let model = loaded([Source::toml(text).interpolate(), Source::args(["archive.name=late"])]);
    let pack = model.get::<Pack>("tasks.b").unwrap();
    assert_eq!((&*pack.label, pack.level), ("late-first", 4));
    assert_eq!(model.names("tasks").unwrap(), ["a", "b"]);
}

#[test]
fn references_hold_back_only_their_own_element() {
    let text = format!(
        "{TASKS}[tasks.b]\ntype = 'pack'\nlabel = '${{archive.name}}'\n[archive]\nname = '${{tasks.a.label}}'\next.copy = '${{tasks.a.level}}'\npacking.zip.level = '${{tasks.a.level}}'"
    );
    let model = loaded([Source::toml(text).interpolate(), Source::toml("tasks.b.level = 2")]);
    assert_eq!(model.value("tasks.b").unwrap().to_string(), "{ label = \"first\", level = 2 }");
    assert_eq!(model.value("archive.copy").unwrap(), 4);
    assert_eq!(model.get::<Archive>("archive").unwrap().packing, Packing::Zip { level: 4 });
}

#[test]
fn a_later_source_overrides_an_interpolated_value() {
    let text = format!("{TASKS}[tasks.b]\ntype = 'pack'\nlabel = '${{tasks.a.label}}'\nlevel = 1");
    let arguments = Source::args(["tasks.b.level=${tasks.a.level}"]).interpolate();
    let model = loaded([
        Source::toml(text).interpolate(),
        Source::toml("tasks.b.label = 'later'"),
        arguments,
    ]);
    assert_eq!(model.value("tasks.b").unwrap().to_string(), "{ label = \"later\", level = 4 }");
}

#[test]
fn a_sibling_can_be_read_when_the_plugin_comes_later() {
    let text =
        "[tasks.a]\ntype = 'pack'\nlevel = 4\n[tasks.b]\ntype = 'pack'\nlevel = '${tasks.a.level}'";
    let mut model = loaded([Source::toml(text).interpolate()]);
    model.apply_id("tasks").unwrap();
    assert_eq!(model.value("tasks.b.level").unwrap(), 4);
}

#[test]
fn references_give_the_usual_binding_and_cycle_errors() {
    let failure = |text: &str| {
        loaded([Source::toml(format!("{TASKS}{text}")).interpolate()]).close_all().unwrap_err()
    };
    let error = failure("[archive]\nname = '${taks.a.label}'");
    assert_eq!(summary(error.problems()), ["unbound at <toml>:7:1"]);
    assert!(error.to_string().contains("`tasks`"), "{error}");
    assert_eq!(only(&failure("[archive]\nname = '${archive.name}'")).kind(), ProblemKind::Cycle);
    let error = failure(
        "[archive]\nname = '${tasks.b.label}'\n[tasks.b]\ntype = 'pack'\nlabel = '${archive.name}'",
    );
    assert_eq!(only(&error).kind(), ProblemKind::Cycle);
}

#[test]
fn a_secret_is_not_copied_into_the_open() {
    for reference in ["${archive.token}", "x${archive.token}", "${archive}"] {
        let text = format!(
            "archive.token = 'hunter2'\n{TASKS}[tasks.b]\ntype = 'pack'\nlabel = '{reference}'"
        );
        let shown = render(&loaded([Source::toml(text).interpolate()]).close_all().unwrap_err());
        assert!(shown.contains("holds a secret") && !shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn a_secret_is_not_copied_to_an_element_whose_type_is_still_unknown() {
    let text = "archive.token = 'hunter2'\n[tasks.b]\ntype = 'pack'\nlabel = '${archive.token}'";
    let mut model = loaded([Source::toml(text).interpolate()]);
    model.apply_id("tasks").unwrap();
    assert!(model.close_all().unwrap_err().to_string().contains("holds a secret"));
}

#[test]
fn whole_lines_are_shown_only_once_no_element_can_hold_a_secret() {
    for text in [
        "archive = { token = 'hunter2', retries = true }",
        "archiv = { token = 'hunter2' }",
        "tokn = 'hunter2'",
    ] {
        let shown = render(&loaded([Source::toml(text)]).close_all().unwrap_err());
        assert!(shown.contains("1 | ") && !shown.contains("hunter2"), "{shown}");
    }
    let mut model = Model::new(Scope::global());
    model.create::<Server>("server", |_| {}).unwrap();
    model.load(Source::toml("[server]\nprot = 1 # note")).unwrap();
    let shown = render(&model.close_all().unwrap_err());
    assert!(shown.contains("2 | prot = 1 # note"), "{shown}");
}

#[test]
fn a_schema_key_is_skipped_unless_something_takes_it() {
    let source = Source::json(r#"{"$schema": "tool.schema.json"}"#);
    loaded([source.clone()]).close_all().unwrap();
    assert!(load::<Server>([source.clone()]).warnings().is_empty());
    assert_eq!(parse(source)["$schema"], "tool.schema.json");
}
