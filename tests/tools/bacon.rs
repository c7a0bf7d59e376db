use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::prelude::*;

use crate::{directory, load_all, whole};

#[derive(Managed)]
struct Bacon {
    default_job: String,
    env: BTreeMap<String, String>,
    jobs: BTreeMap<String, Job>,
    exports: BTreeMap<String, Export>,
    keybindings: BTreeMap<String, String>,
    skin: BTreeMap<String, u8>,
}

#[derive(Managed)]
#[managed(replace)]
struct Job {
    #[managed(length = 1..)]
    command: Vec<String>,
    need_stdout: bool,
    allow_warnings: bool,
    background: Option<bool>,
    default_watch: Option<bool>,
    watch: Vec<PathBuf>,
    analyzer: Option<String>,
    on_success: Option<String>,
    on_failure: Option<String>,
    on_change_strategy: Option<String>,
}

#[derive(Managed)]
struct Export {
    auto: bool,
    exporter: String,
    line_format: String,
    path: PathBuf,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn a_job_replaces_the_default_job_of_its_name() {
    let defaults = "jobs.check = { command = ['x'], allow_warnings = true }\n\
                    jobs.other = { command = ['y'], allow_warnings = true }";
    let files = load_all::<Bacon>("bacon", whole);
    assert_eq!(files.len(), 4);
    for (name, alone) in files {
        let mut layered = Node::<Bacon>::new(Scope::project("."));
        layered.load(Source::toml(defaults)).unwrap();
        layered.load(Source::file(directory().join(format!("bacon/{name}.toml")))).unwrap();
        assert_eq!(layered.jobs["check"].command, alone.jobs["check"].command);
        assert!(!layered.jobs["check"].allow_warnings);
        assert!(layered.jobs["other"].allow_warnings);
    }
}
