//! Files and scripts that several projects share.
#![cfg(all(feature = "toml", feature = "script"))]

use std::fs;
use std::path::PathBuf;

use enhance::prelude::*;
use enhance::script::Compiler;

#[derive(Managed)]
struct Output {
    dir: PathBuf,
    cache: PathBuf,
    log: PathBuf,
    report: PathBuf,
}

#[test]
fn sources_resolve_paths_in_each_scope() -> enhance::Result<()> {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(root.path().join(name), text).unwrap();
    write("base.toml", "cache = 'cache'");
    write("shared.toml", "extends = 'base.toml'\ndir = 'out'");
    write("model.toml", "layout.build_dir = 'out'");
    let shared = |name| Source::file(root.path().join(name)).allow_extends().relative_to_scope();

    for project in ["a", "b"].map(|name| root.path().join(name)) {
        let mut node = Node::<Output>::new(Scope::project(&project));
        node.load(shared("shared.toml"))?;
        node.load(Source::env_from("APP", [("APP_LOG", "log")]).relative_to_scope())?;
        node.load(Source::args(["report=report"]).relative_to_scope())?;
        let Output { dir, cache, log, report } = node.finish()?;
        let expected = ["out", "cache", "log", "report"].map(|name| project.join(name));
        assert_eq!([dir, cache, log, report], expected);

        let mut model = Model::new(Scope::project(&project));
        model.load(shared("model.toml"))?;
        assert_eq!(model.get::<Layout>("layout")?.build_dir, project.join("out"));
    }
    Ok(())
}

#[test]
fn a_script_is_a_plugin_and_applies_another() -> enhance::Result<()> {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(root.path().join(name), text).unwrap();
    write("plugin.rhai", r#"apply_from("common.rhai")"#);
    write(
        "common.rhai",
        r#"model { names(dynamic) { out = element_name() } layout: Layout { build_dir = $("names.out") } }"#,
    );
    let script = Compiler::new().allow_apply_from().file(root.path().join("plugin.rhai"))?;

    let mut model = Model::new(Scope::project(root.path().join("app")));
    model.register_script("common", script.relative_to_scope())?;
    model.apply_id("common")?;
    assert_eq!(model.get::<Layout>("layout")?.build_dir, root.path().join("app/names"));
    Ok(())
}
