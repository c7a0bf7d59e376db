//! Extensions and top-level elements whose properties a script declares.

use super::*;

const VERSIONS: &str = r#"model {
    versions(dynamic) { kotlin = "1.9"; app $("project.version"); jvm.target = 17; tags = ["a"]; tags += "b" }
    archive.label = $("versions.kotlin") + "/" + $("versions").jvm.target
}"#;

#[test]
fn a_script_declares_a_dynamic_extension() {
    let value = archive(
        r#"maven(dynamic) { optional = false; if true { version = $("project.version") } }
        maven.optional = true"#,
    );
    assert_eq!(value["maven"]["optional"], true);
    assert_eq!(value["maven"]["version"], "1.2.0");
}

#[test]
fn only_the_declaring_block_adds_properties() {
    for text in [
        in_archive("maven(dynamic) { optional = false }\nmaven.optinal = true"),
        "model { maven(dynamic) { optional = false }\nmaven.optinal = true }".to_owned(),
    ] {
        assert_problem(&failure(&text), ProblemKind::UnknownName, &["`optional`"]);
    }
}

#[test]
fn the_owner_must_be_extensible_and_the_name_free() {
    let error = failure("model { project { maven(dynamic) { } } }");
    assert_problem(&error, ProblemKind::Unsupported, &["extensible", "build.rhai:1"]);
    assert_problem(
        &failure(&in_archive("backup(dynamic) { }")),
        ProblemKind::Duplicate,
        &["backup"],
    );
    assert_problem(
        &failure("model { archive(dynamic) { } }"),
        ProblemKind::Duplicate,
        &["archive"],
    );
}

#[test]
fn an_ad_hoc_element_is_an_input_and_takes_other_sources() {
    let script = Script::compile("build.rhai", VERSIONS).unwrap();
    let mut model = applied(&script).unwrap();
    model.load(Source::args(["versions.kotlin=two"])).unwrap();
    model.load(Source::env_from("APP", [("APP_VERSIONS_APP", "nightly")])).unwrap();
    let value = model.export().unwrap();
    assert_eq!(value["archive"]["label"], "two/17");
    assert_eq!(value["versions"]["app"], "nightly");
    assert_eq!(value["versions"]["tags"], Value::from(vec!["a", "b"]));
    assert!(model.explain("versions.kotlin").unwrap().to_string().contains("build.rhai:2"));

    let mut reloaded = applied(&script).unwrap();
    reloaded.load(Source::value(value.clone())).unwrap();
    assert_eq!(reloaded.export().unwrap(), value);
}

#[cfg(feature = "cache")]
#[test]
fn an_ad_hoc_element_is_the_same_with_a_cache() {
    let dir = tempfile::tempdir().unwrap();
    for _ in 0..2 {
        let mut model = applied(&Script::compile("build.rhai", VERSIONS).unwrap()).unwrap();
        model.cache(dir.path());
        assert_eq!(model.export().unwrap(), run(VERSIONS));
        assert!(model.warnings().is_empty());
    }
}

#[cfg(feature = "docs")]
#[test]
fn the_reference_names_a_script_plugin_without_its_settings() {
    let mut model = new_model();
    model.register_script("versions", Script::compile("versions.rhai", VERSIONS).unwrap()).unwrap();
    let page = enhance::docs::Reference::of_model(&model).unwrap().markdown();
    assert!(page.contains(r#"plugins = ["versions"]"#) && !page.contains("kotlin"), "{page}");
}
