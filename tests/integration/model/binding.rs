//! How rules find their subjects and inputs.

use std::path::Path;

use enhance::Value;
use enhance::prelude::*;

use super::{Archive, Compression, Log, Step, assert_fails, assert_says, scope, with_archive};

struct Version(u32);

struct Release;

#[rules]
impl Release {
    #[model]
    fn version() -> Version {
        Version(6)
    }

    #[model]
    fn names() -> Vec<String> {
        vec!["a".to_owned()]
    }

    #[model]
    fn numbers() -> Vec<u32> {
        vec![1]
    }

    #[mutate]
    fn bump(version: &mut Version) {
        version.0 += 1;
    }

    #[model]
    fn step(
        step: &mut Dsl<Step>,
        version: &Version,
        names: Closed<Vec<String>>,
        #[at("archive.compression.level")] level: &u8,
        layout: &Layout,
    ) {
        step.count(version.0 + u32::from(*level))
            .trace(Closed::path(&names))
            .trace(layout.build_dir.display().to_string());
    }
}

#[test]
fn inputs_bind_by_whole_type_and_by_path() {
    let mut model = with_archive();
    model.apply(Release).unwrap();
    model
        .mutate::<Compression>("archive.compression", |it| {
            it.level(2);
        })
        .unwrap();
    model
        .mutate::<Layout>("layout", |it| {
            it.build_dir("out");
        })
        .unwrap();
    let step = model.get::<Step>("step").unwrap();
    assert_eq!(step.count, 9);
    assert_eq!(step.trace, ["names", "/srv/app/out"]);
    assert_eq!(model.get::<Version>("version").unwrap().0, 7);
}

#[test]
fn the_layout_follows_the_scope_and_troubles_no_model_without_a_folder() {
    let layout = Model::new(scope()).get::<Layout>("layout").unwrap();
    assert_eq!(layout.project_dir, Path::new("/srv/app"));
    assert_eq!(layout.build_dir, Path::new("/srv/app/build"));
    Model::new(Scope::global()).close_all().unwrap();
}

#[test]
fn a_nested_property_is_read_with_its_path_and_origin() {
    let mut model = with_archive();
    model
        .mutate::<Archive>("archive", |it| {
            it.compression(|it| {
                it.level(4);
            });
        })
        .unwrap();
    let compression = model.get::<Compression>("archive.compression").unwrap();
    assert_eq!((compression.level, Closed::path(&compression)), (4, "archive.compression"));
    assert_says(Closed::origin(&compression, "level").unwrap(), &["binding.rs"]);
}

#[test]
fn anything_can_be_read_as_a_value() {
    let mut model = with_archive();
    model.create::<Step>("step", |_| {}).unwrap();
    model
        .mutate_with::<Step, Value>("step", "archive.retries", |step, retries| {
            step.trace(retries.to_string());
        })
        .unwrap();
    assert_eq!(model.get::<Step>("step").unwrap().trace, ["3"]);
    assert_eq!(*model.get::<Value>("archive.retries").unwrap(), Value::from(3));
    assert_eq!(model.value("archive.retries").unwrap(), Value::from(3));
}

struct Defaults;

#[rules]
impl Defaults {
    #[defaults]
    fn defaults(archive: &mut Dsl<Archive>) {
        archive.retries(1).token("fallback");
    }
}

#[test]
fn an_inserted_node_beats_defaults_and_takes_later_rules() {
    let mut node = Node::<Archive>::new(scope());
    node.set("retries", 9).unwrap();
    let mut model = Model::new(scope());
    model.insert("archive", node).unwrap();
    model.apply(Defaults).unwrap();
    model
        .mutate::<Archive>("archive", |it| {
            it.trace("later");
        })
        .unwrap();
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((archive.retries, &*archive.token, archive.trace.len()), (9, "fallback", 1));
}

#[test]
fn an_unmanaged_element_is_read_by_type_and_takes_no_data() {
    let mut model = Model::new(scope());
    model.insert_unmanaged("version", Version(2)).unwrap();
    model.load(Source::args(["version.major=3"])).unwrap();
    assert_fails(model.check(), ProblemKind::WrongType, &["`version` is an unmanaged Version"]);
}

struct Tamper;

#[rules]
impl Tamper {
    #[mutate]
    fn tamper(_: &mut Log) {}
}

#[test]
fn a_service_is_an_input_only_and_has_no_name() {
    let mut model = with_archive();
    assert_eq!(model.names("").unwrap(), ["layout", "archive"]);
    assert!(!model.report().unwrap().to_string().contains("Log"));
    assert_fails(
        model.service(Log::default()),
        ProblemKind::Duplicate,
        &["already a service of type Log"],
    );
    model.apply(Tamper).unwrap();
    assert_fails(model.check(), ProblemKind::Unbound, &["Log is a service", "Tamper::tamper"]);
}

#[test]
fn a_later_plugin_can_mend_a_rule_that_did_not_bind() {
    let mut model = Model::new(scope());
    model.apply(Defaults).unwrap();
    assert_fails(model.check(), ProblemKind::Unbound, &["no top-level element of type Archive"]);
    model.create::<Archive>("archive", |_| {}).unwrap();
    assert_eq!(model.get::<Archive>("archive").unwrap().retries, 1);
}

#[test]
fn names_and_paths_are_checked_at_once() {
    let mut model = Model::new(scope());
    for name in ["", "1st", "a b", "é", "a."] {
        assert_fails(
            model.create::<Step>(name, |_| {}),
            ProblemKind::InvalidPath,
            &["cannot be the name"],
        );
    }
    assert_fails(model.mutate::<Step>("a..b", |_| {}), ProblemKind::InvalidPath, &["a..b"]);
    assert_fails(model.get::<Step>(""), ProblemKind::InvalidPath, &[]);
}
