//! The ready command line, as a host would wire it.
#![cfg(all(feature = "cli", feature = "toml"))]

mod commands;
#[cfg(feature = "docs")]
mod documentation;
mod nodes;
mod options;
mod process;

use clap::{Parser, Subcommand};
use enhance::cli::{self, Host, Outcome};
use enhance::prelude::*;

/// Packs files into an archive.
#[derive(Debug, Managed)]
#[managed(retired("legacy"))]
struct Archive {
    /// How often to try.
    #[managed(default = 3)]
    retries: u32,
    sources: Vec<String>,
    #[managed(secret)]
    token: String,
}

/// Builds a release.
#[derive(Debug, Parser)]
#[command(name = "tool")]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    #[command(subcommand)]
    task: Task,
}

#[derive(Debug, Subcommand)]
enum Task {
    Build,
    #[command(flatten)]
    Inspect(cli::Command),
}

fn parse(arguments: &[&str]) -> Arguments {
    Arguments::try_parse_from(["tool"].iter().chain(arguments)).unwrap()
}

fn model() -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Archive>("archive", |_| {}).unwrap();
    model
}

fn run_as(host: &Host, arguments: &[&str]) -> Outcome {
    let Arguments { options, task: Task::Inspect(command) } = parse(arguments) else {
        panic!("not a built-in command");
    };
    let mut model = model();
    let loaded = options.load_with(host, &mut model);
    command.execute(host, &model, loaded)
}

fn run(arguments: &[&str]) -> Outcome {
    run_as(&Host::new("tool"), arguments)
}

#[track_caller]
fn output(arguments: &[&str]) -> String {
    let outcome = run(arguments);
    assert!(outcome.errors().is_empty(), "{outcome:?}");
    outcome.output().to_owned()
}

fn write(dir: &tempfile::TempDir, name: &str, text: &str) -> String {
    let path = dir.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}
