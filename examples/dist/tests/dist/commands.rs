//! The subcommands that `enhance` supplies.

use std::path::Path;
use std::{env, fs, io};

use crate::project::{ARCHIVE, EXAMPLE, Project, assert_has, succeeded};

#[test]
fn each_command_answers_and_builds_nothing() {
    let project = Project::with("");
    for (command, expected) in [
        (&["model", "archive"][..], "retries: u32 = 3"),
        (&["check"], "no errors"),
        (&["profile"], "ArchivePlugin::add_tasks"),
        (&["graph"], "\"tasks.pack\" -> \"tasks.checksum\""),
        (&["schema"], "\"output_dir\""),
        (&["docs", "--format", "html"], "ChecksumOptions"),
    ] {
        assert_has(&project.run(command), &[expected]);
    }
    assert!(!project.path("target").exists());
}

#[test]
fn init_writes_a_file_that_changes_nothing_and_never_overwrites() {
    let project = Project::empty();
    let before = project.run(&["export"]);
    project.run(&["init"]);
    assert_has(&project.text("dist.toml"), &["sources", "checksum"]);
    assert_eq!(project.run(&["export"]), before);
    assert_has(&project.fail(&["init"]), &["already exists"]);
}

#[test]
fn a_closed_pipe_is_no_failure_and_stops_no_task() {
    let project = Project::with("");
    for command in ["run", "model", "docs"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        succeeded(project.command(&[command]).stdout(writer).output().unwrap());
    }
    assert!(project.path(&format!("{ARCHIVE}.sha256")).exists());
}

#[test]
fn the_reference_in_the_manual_is_current() {
    let page = Path::new(EXAMPLE).join("../../docs/dist-reference.md");
    let reference = Project::workspace().run(&["docs"]);
    if env::var_os("REFRESH_DOCS").is_some() {
        fs::write(&page, &reference).unwrap();
    }
    assert!(
        fs::read_to_string(&page).unwrap().lines().eq(reference.lines()),
        "docs/dist-reference.md is out of date; run `REFRESH_DOCS=1 cargo test -p dist`"
    );
}

#[test]
fn the_published_defaults_include_what_plugins_set() {
    let project = Project::empty();
    let lines = ["# archive.retries = 1\n", "# layout.build_dir = \"target\"\n"];
    assert_has(&project.run(&["init", "-"]), &lines);
    assert_has(&project.run(&["docs"]), &["`\".\"` (follows [`layout.project_dir`]"]);
}

#[test]
fn of_a_projects_settings_the_reference_shows_only_which_plugins_are_applied() {
    let applied = Project::workspace().run(&["docs"]);
    let registered = Project::empty().run(&["docs"]);
    assert_ne!(applied, registered);
    assert_eq!(applied, registered.replace(" *not applied*", "").replace("*not applied*\n\n", ""));
}
