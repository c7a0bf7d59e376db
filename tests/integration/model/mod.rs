//! The model: rules, plugins, containers, diagnostics and reports.

#[cfg(feature = "toml")]
mod advice;
mod binding;
#[cfg(feature = "cli")]
mod conflicts;
mod containers;
#[cfg(feature = "full")]
mod dependencies;
mod diagnostics;
#[cfg(feature = "full")]
mod element_actions;
mod failures;
#[cfg(feature = "full")]
mod imports;
#[cfg(feature = "toml")]
mod late;
mod nesting;
mod order;
#[cfg(feature = "full")]
mod ordered_maps;
mod permutations;
#[cfg(feature = "full")]
mod plugin_settings;
mod plugins;
#[cfg(feature = "full")]
mod projects;
mod references;
#[cfg(feature = "full")]
mod removal;
mod reports;
mod scale;
#[cfg(feature = "toml")]
mod secrets;
mod testing;
mod variables;
#[cfg(feature = "toml")]
mod views;

use std::fmt::Display;
use std::sync::{Arc, Mutex};

use enhance::prelude::*;

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    #[managed(default = 3)]
    retries: u32,
    /// Each rule that runs adds a word.
    trace: Vec<String>,
    compression: Compression,
    #[managed(secret)]
    token: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Compression {
    level: u8,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Step {
    #[managed(name)]
    name: String,
    count: u32,
    trace: Vec<String>,
    after: Option<ModelRef<Step>>,
}

type Steps = ModelMap<Step>;

#[enhance]
trait Task: Managed {
    fn describe(&self) -> String;
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Pack {
    label: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Sign {
    key: String,
}

impl Task for Pack {
    fn describe(&self) -> String {
        format!("pack {}", self.label)
    }
}

impl Task for Sign {
    fn describe(&self) -> String {
        format!("sign {}", self.key)
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Site {
    title: String,
    steps: Steps,
    mirrors: Vec<Compression>,
}

/// `site` with the steps `a` and `b`, and `tasks` with the task `pack` and the type `sign`.
fn with_site() -> Model {
    let mut model = Model::new(scope());
    model.register::<dyn Task, Sign>("sign").unwrap();
    let block = model! {
        site(Site) { steps { a(Step) {} b(Step) {} } }
        tasks(ModelMap<dyn Task>) { pack(Pack) {} }
    };
    model.apply(block).unwrap();
    model
}

/// What has run, in order. Every model of these tests has one as a service.
#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    fn add(&self, entry: impl Display) {
        self.0.lock().unwrap().push(entry.to_string());
    }

    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

fn scope() -> Scope {
    Scope::project("/srv/app")
}

fn logged() -> (Model, Log) {
    let (mut model, log) = (Model::new(scope()), Log::default());
    model.service(log.clone()).unwrap();
    (model, log)
}

fn with_archive() -> Model {
    let mut model = logged().0;
    model.create::<Archive>("archive", |_| {}).unwrap();
    model
}

/// Adds `steps`, with elements that log their names when they are built.
fn add_steps(model: &mut Model, log: &Log, names: &'static [&'static str]) {
    let log = log.clone();
    let fill = move |steps: &mut Dsl<Steps>| {
        for name in names {
            let log = log.clone();
            steps.create(name, move |_| log.add(name));
        }
    };
    model.create::<Steps>("steps", fill).unwrap();
}

#[track_caller]
fn assert_says(text: impl Display, parts: &[&str]) {
    let text = text.to_string();
    println!("{text}\n");
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// Checks that there is exactly one problem, of this kind and with these words.
#[track_caller]
fn assert_fails<T>(result: enhance::Result<T>, kind: ProblemKind, parts: &[&str]) {
    let error = result.map(drop).expect_err("it should fail");
    let kinds: Vec<_> = error.problems().iter().map(Problem::kind).collect();
    assert_eq!(kinds, [kind], "{error}");
    assert_says(error, parts);
}
