//! The settings that these tests edit, and a file to edit them in.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use enhance::config::Editor;
use enhance::prelude::*;
use tempfile::{TempDir, tempdir};

#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
#[enhance(coerce)]
pub struct Tidy {
    #[managed(default = 100, range = 1..=200, alias = "width")]
    pub line_width: u32,
    pub name: String,
    pub fix: bool,
    pub big: u64,
    pub ratio: f64,
    pub proxy: Option<String>,
    pub out: Option<PathBuf>,
    #[managed(verbatim)]
    pub report: Option<PathBuf>,
    pub include: Vec<PathBuf>,
    #[managed(append)]
    pub tags: Vec<String>,
    pub env: BTreeMap<String, String>,
    pub server: Server,
    pub backup: Server,
    pub peer: Vec<Server>,
    pub timeout: Option<Timeout>,
    pub threads: Threads,
    pub store: Option<Store>,
    #[managed(secret)]
    pub token: String,
}

#[derive(Debug, Managed)]
pub struct Server {
    pub host: String,
    pub port: u16,
}

#[derive(Debug, Managed)]
#[managed(shorthand = "period")]
pub struct Timeout {
    pub period: Duration,
    pub retries: u8,
}

#[derive(Debug, Managed)]
#[managed(untagged)]
pub enum Threads {
    #[managed(default)]
    NumCpus,
    Count(u32),
}

#[derive(Debug, Managed)]
#[managed(tag = "type")]
pub enum Store {
    Disk { size: u32 },
    Cloud { size: u32, region: String },
}

pub struct SettingsFile {
    pub directory: TempDir,
    pub path: PathBuf,
}

impl SettingsFile {
    pub fn new(extension: &str, content: impl AsRef<[u8]>) -> Self {
        let directory = tempdir().unwrap();
        let path = directory.path().join(format!("tidy.{extension}"));
        fs::write(&path, content).unwrap();
        Self { directory, path }
    }

    pub fn editor(&self) -> Editor<'static> {
        Editor::for_node::<Tidy>(Source::file(&self.path))
    }

    pub fn text(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }

    pub fn load(&self) -> Node<Tidy> {
        let mut node = Node::<Tidy>::new(Scope::global());
        node.load(Source::file(&self.path)).unwrap();
        node
    }

    /// `key=value` sets, and `key` alone unsets.
    pub fn change(&self, change: &str) -> enhance::Result<enhance::config::FileEdit> {
        match change.split_once('=') {
            Some((key, value)) => self.editor().set(key, value),
            None => self.editor().unset(change),
        }
    }
}

/// Checks each text, change and expected text, and reports all that differ.
#[track_caller]
pub fn assert_edits(extension: &str, cases: &[(&str, &str, &str)]) {
    let mut failures = String::new();
    for (before, change, expected) in cases {
        let file = SettingsFile::new(extension, before);
        let outcome = file.change(change).map(|_| file.text()).map_err(|error| error.to_string());
        if outcome.as_deref() != Ok(expected) {
            failures +=
                &format!("{change} in {before:?}\n gave {outcome:?}\n  not    {expected:?}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// The rendered error of a change that must leave the file alone.
#[track_caller]
pub fn rejection(extension: &str, before: &str, change: &str) -> String {
    let file = SettingsFile::new(extension, before);
    let error = file.change(change).expect_err(change);
    assert_eq!(file.text(), before);
    enhance::render(&error).to_string()
}
