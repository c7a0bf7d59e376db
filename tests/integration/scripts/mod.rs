//! Build scripts.
#![cfg(feature = "script")]

mod calls;
mod containers;
mod control;
mod costs;
mod dynamic;
mod expressions;
mod files;
mod hosts;
mod inputs;
mod limits;
mod mistakes;
#[cfg(feature = "toml")]
mod parity;
mod plugins;
mod statements;
mod traps;
mod types;
mod views;

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Error, Value};

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Archive {
    #[managed(default = "build/dist")]
    output_dir: PathBuf,
    #[managed(default = 3)]
    retries: u32,
    size: u64,
    label: String,
    note: Option<String>,
    format: Packing,
    sources: Vec<PathBuf>,
    tags: Vec<String>,
    env: BTreeMap<String, String>,
    compression: Compression,
    signing: Option<Signing>,
    peers: Vec<Compression>,
    steps: ModelMap<Pack>,
    title: Property<String>,
}

#[enhance]
impl Archive {
    pub fn include(&mut self, source: PathBuf, tag: String) {
        self.sources.push(source);
        self.tags.push(tag);
    }

    pub fn never_retry(&mut self) {
        self.retries = 0;
    }
}

#[derive(Debug, Managed)]
pub enum Packing {
    #[managed(default)]
    Tar,
    TarGz,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Compression {
    level: u8,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Signing {
    key: String,
    #[managed(secret)]
    password: String,
}

/// It opts into nothing, and its names are words that Rhai has taken.
#[derive(Debug, Managed)]
pub struct Project {
    #[managed(default = "1.2.0")]
    version: String,
    #[managed(read_only, default = "app")]
    id: String,
    debug: bool,
    package: String,
    model: String,
    tag: String,
    switch: bool,
    jobs: u8,
}

#[enhance]
pub trait Task: Managed {}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Pack {
    label: String,
    enabled: bool,
    log: Vec<String>,
}

impl Task for Pack {}

struct ArchivePlugin;

#[rules(id = "archive")]
impl ArchivePlugin {
    #[model]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.extensions().create::<Compression>("backup", |_| {});
    }

    #[model]
    fn project(_: &mut Dsl<Project>) {}

    #[model]
    fn tasks(_: &mut Dsl<ModelMap<dyn Task>>) {}
}

fn bare_model(dir: &str) -> Model {
    let mut model = Model::new(Scope::project(dir));
    model.register_plugin(ArchivePlugin).unwrap();
    model.register::<dyn Task, Pack>("pack").unwrap();
    model
}

fn new_model() -> Model {
    let mut model = bare_model("/srv/app");
    model.apply_id("archive").unwrap();
    model
}

fn applied(script: &Script) -> enhance::Result<Model> {
    let mut model = new_model();
    model.apply(script)?;
    Ok(model)
}

fn outcome(script: enhance::Result<Script>) -> enhance::Result<Value> {
    let model = applied(&script?)?;
    model.close_all()?;
    model.export()
}

#[track_caller]
fn run(text: &str) -> Value {
    outcome(Script::compile("build.rhai", text)).unwrap()
}

#[track_caller]
fn failure(text: &str) -> Error {
    outcome(Script::compile("build.rhai", text)).expect_err(text)
}

fn in_archive(statements: &str) -> String {
    format!("model {{ archive {{\n{statements}\n}} }}")
}

#[track_caller]
fn archive(statements: &str) -> Value {
    run(&in_archive(statements))["archive"].clone()
}

#[track_caller]
fn assert_problem(error: &Error, kind: ProblemKind, parts: &[&str]) {
    let text = error.to_string();
    assert_eq!(error.problems()[0].kind(), kind, "{text}");
    for part in parts {
        assert!(text.contains(part), "no {part:?} in: {text}");
    }
}
