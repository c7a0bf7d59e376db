//! Removing from collections, and exporting only what was set.

use enhance::Value;
use enhance::prelude::*;

#[derive(Managed)]
struct Build {
    #[managed(default = ["a", "b", "c", "d"])]
    flags: Vec<String>,
    #[managed(default = 4)]
    jobs: u8,
}

#[test]
fn a_node_removes_elements_and_exports_its_overrides() -> enhance::Result<()> {
    let mut build = Node::<Build>::new(Scope::global());
    build.remove("flags", "a")?;
    build.configure(|build| {
        build.remove("flags", ["b"]);
    })?;
    build.load(Source::args(["flags-=c"]))?;
    let overrides = build.export_overrides()?;
    assert_eq!(overrides["flags"], Value::from(["d"]));
    assert!(overrides.get("jobs").is_none());
    Ok(())
}

#[test]
fn a_model_exports_its_overrides_as_edits() -> enhance::Result<()> {
    let mut model = Model::new(Scope::global());
    model.create::<Build>("build", |_| {})?;
    model.apply(model! { build { flags -= "a"; flags += "e"; } })?;
    let overrides = model.export_overrides()?;
    assert_eq!(overrides["build"]["$remove"]["flags"], Value::from(["a"]));
    assert_eq!(overrides["build"]["$add"]["flags"], Value::from(["e"]));
    Ok(())
}
