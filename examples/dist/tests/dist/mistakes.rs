//! The error messages that a user sees.

use crate::project::{Project, assert_has};

#[test]
fn a_typo_gets_its_location_and_a_suggestion_and_nothing_is_written() {
    let project = Project::with("exclued = ['src/lib']\n");
    let errors = project.fail(&[]);
    assert_has(&errors, &["no property `exclued`", "dist.toml:6:1", "did you mean `exclude`?"]);
    assert!(!project.path("target").exists());
    assert_eq!(project.fail(&["check"]), errors);
}

#[test]
fn rejected_settings_say_why() {
    let project = Project::with("");
    for (setting, reason) in [
        ("archive.compression.level=10", "from 0 to 9"),
        ("project.name=../app", "file name"),
        ("tasks.pack.label=..", "file name"),
        ("tasks.pack.label=files.txt", "both write"),
        ("tasks.checksum.of=tasks.pak", "did you mean `pack`?"),
        ("tasks.collect.depends_on=tasks.checksum", "needs itself"),
        ("archive.sources=", "nothing to pack"),
        ("archive.sources=missing", "cannot read"),
        ("archive.sources=..", "lies outside"),
    ] {
        assert_has(&project.fail(&["--set", setting]), &[reason]);
        assert!(!project.path("target").exists(), "{setting} wrote something");
    }
}

#[test]
fn an_unknown_task_gets_the_list() {
    let errors = Project::with("").fail(&["run", "pak"]);
    assert_has(&errors, &["no task `pak`", "collect, pack, checksum"]);
}
