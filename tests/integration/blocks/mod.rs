//! `model!`.

mod containers;
mod control_flow;
mod hygiene;
mod inputs;
mod origins;
mod statements;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use enhance::prelude::*;
use enhance::{Block, Error};

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Archive {
    #[managed(default = 3)]
    retries: u32,
    label: String,
    #[managed(default = ["src"])]
    sources: Vec<PathBuf>,
    tags: Vec<String>,
    mirrors: BTreeMap<String, String>,
    compression: Compression,
    fallback: Option<Compression>,
    r#type: String,
    title: Property<String>,
}

#[enhance]
impl Archive {
    pub fn mirror(&mut self, name: String, port: u16) {
        self.mirrors.insert(name, format!(":{port}"));
    }

    pub fn give_up(&mut self) {
        self.retries = 0;
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Compression {
    level: u8,
    filters: Vec<String>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Signing {
    key: String,
    hashes: Vec<String>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Project {
    #[managed(default = "1.2")]
    version: String,
    #[managed(default = ["core", "cli"])]
    crates: Vec<String>,
    steps: ModelMap<Pack>,
    title: Property<String>,
}

#[enhance]
pub trait Task: Managed {
    fn label(&self) -> &str;
    fn relabel(&mut self, prefix: &str, number: u8);
}

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Pack {
    label: String,
    notes: Vec<String>,
    compression: Compression,
    env: BTreeMap<String, String>,
}

impl Task for Pack {
    fn label(&self) -> &str {
        &self.label
    }

    fn relabel(&mut self, prefix: &str, number: u8) {
        self.label = format!("{prefix}{number}");
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Upload {
    label: String,
    notes: Vec<String>,
}

impl Task for Upload {
    fn label(&self) -> &str {
        &self.label
    }

    fn relabel(&mut self, _: &str, _: u8) {}
}

struct Host;

#[rules(id = "host")]
impl Host {
    #[setup]
    fn types(model: &mut Model) -> enhance::Result<()> {
        model.register::<dyn Task, Pack>("pack")
    }

    #[model]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.extensions().create::<Signing>("signing", |_| {});
    }

    #[model]
    fn project(project: &mut Dsl<Project>) {
        project.title("Demo").steps(|steps| {
            steps.create("first", |_| {});
        });
    }

    #[model]
    fn tasks(tasks: &mut Dsl<ModelMap<dyn Task>>) {
        tasks.create_as::<Pack>("pack", |pack| {
            pack.label("packs");
        });
        tasks.create_as::<Upload>("upload-all", |_| {});
    }
}

fn host() -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.apply(Host).unwrap();
    model
}

fn with(block: Block) -> Model {
    let mut model = host();
    model.apply(block).unwrap();
    model
}

fn archive(block: Block) -> Closed<Archive> {
    with(block).get("archive").unwrap()
}

fn pack(model: &Model, path: &str) -> Closed<Pack> {
    model.get(path).unwrap()
}

fn failure(block: Block) -> Error {
    with(block).close_all().unwrap_err()
}

#[track_caller]
fn assert_mentions(error: &Error, parts: &[&str]) {
    let text = error.to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

/// What has run, in order.
#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    fn note(&self, entry: impl ToString) {
        self.0.lock().unwrap().push(entry.to_string());
    }

    fn entries(&self) -> Vec<String> {
        self.0.lock().unwrap().clone()
    }
}
