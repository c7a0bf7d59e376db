//! `renamed_from`.

use std::collections::BTreeMap;

use enhance::Value;
use enhance::prelude::*;

#[derive(Clone, Debug, Managed)]
#[enhance(coerce)]
struct Gzip {
    #[managed(renamed_from("effort", "strength"), alias = "lvl")]
    level: u8,
}

#[derive(Debug, Managed)]
enum Format {
    #[managed(default)]
    Tar,
    #[managed(renamed_from = "tgz")]
    TarGz,
}

#[derive(Debug, Managed)]
enum Store {
    #[managed(default)]
    None,
    #[managed(renamed_from = "folder")]
    Directory {
        #[managed(renamed_from = "levels")]
        depth: u8,
    },
}

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Pack {
    #[managed(renamed_from = "compression")]
    gzip: Gzip,
    #[managed(flatten)]
    flat: Gzip,
    optional: Option<Gzip>,
    lazy: Property<Gzip>,
    list: Vec<Gzip>,
    map: BTreeMap<String, Gzip>,
    #[managed(renamed_from = "files")]
    sources: Vec<String>,
    format: Format,
    store: Store,
}

/// A path with an old name, its value, the new path, and the new name.
const CASES: [(&str, &str, &str, &str); 10] = [
    ("effort", "3", "level", "level"),
    ("strength", "3", "level", "level"),
    ("compression.level", "3", "gzip.level", "gzip"),
    ("optional.effort", "3", "optional.level", "level"),
    ("lazy.effort", "3", "lazy.level", "level"),
    ("map.a.effort", "3", "map.a.level", "level"),
    ("gzip.EFFORT", "3", "gzip.level", "level"),
    ("format", "tgz", "format", "tar-gz"),
    ("store.folder.depth", "3", "store.directory.depth", "directory"),
    ("store.directory.levels", "3", "store.directory.depth", "depth"),
];

fn model() -> Model {
    let mut model = Model::new(Scope::global());
    model.create::<Pack>("pack", |_| {}).unwrap();
    model
}

#[track_caller]
fn assert_renamed(value: &Value, warnings: &[Problem], new_name: &str) {
    assert!(*value == 3 || *value == "tar-gz", "{value}");
    let [warning] = warnings else { panic!("{new_name}: {warnings:?}") };
    assert_eq!(warning.kind(), ProblemKind::Deprecated);
    assert!(warning.message().ends_with(&format!("was renamed to `{new_name}`")), "{warning}");
    assert!(warning.origin().is_some());
}

fn sources(path: &str, value: &str) -> Vec<Source> {
    let literal = if value == "3" { value.to_owned() } else { format!("{value:?}") };
    let variable = format!("APP_{}", path.replace('.', "_").to_uppercase());
    vec![
        Source::toml(format!("{path} = {literal}")),
        Source::args([format!("{path}={value}")]),
        Source::env_from("APP", [(variable, value)]),
    ]
}

#[test]
fn an_old_name_works_and_warns_once_from_every_source() {
    for (old, value, new, new_name) in CASES {
        for source in sources(old, value) {
            let mut node = Node::<Pack>::new(Scope::global());
            node.load(source).unwrap();
            assert_renamed(&node.get(new).unwrap(), node.warnings(), new_name);
        }
        for source in sources(&format!("pack.{old}"), value) {
            let mut model = model();
            model.load(source).unwrap();
            let value = model.value(&format!("pack.{new}")).unwrap();
            assert_renamed(&value, &model.warnings(), new_name);
        }
    }
}

#[cfg(feature = "script")]
#[test]
fn an_old_name_warns_in_a_script() {
    let cases = [
        ("effort = 3", "level", "level"),
        ("compression.level = 3", "gzip.level", "gzip"),
        ("compression { level = 3 }", "gzip.level", "gzip"),
        ("gzip { effort 3 }", "gzip.level", "level"),
        ("list = [#{ effort: 3 }]", "list[0].level", "level"),
        ("files += \"tar-gz\"", "sources[0]", "sources"),
        ("format = \"tgz\"", "format", "tar-gz"),
    ];
    for (statement, new, new_name) in cases {
        let mut model = model();
        let script = Script::compile("build.rhai", format!("model {{ pack {{ {statement} }} }}"));
        model.apply(script.unwrap()).unwrap();
        let value = model.value(&format!("pack.{new}")).unwrap();
        assert_renamed(&value, &model.warnings(), new_name);
    }
}

#[test]
fn the_new_name_and_an_alias_do_not_warn_and_exports_use_the_new_name() {
    let mut node = Node::<Gzip>::new(Scope::global());
    for name in ["level", "LEVEL", "lvl"] {
        node.set(name, 2).unwrap();
    }
    assert!(node.warnings().is_empty());
    node.set("effort", 3).unwrap();
    assert_renamed(&node.export().unwrap()["level"], node.warnings(), "level");
}

#[test]
fn both_names_in_one_table_are_an_error() {
    let mut node = Node::<Gzip>::new(Scope::global());
    let error = node.load(Source::toml("level = 1\neffort = 2")).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Duplicate);
    assert_eq!(node.level, 0);
}
