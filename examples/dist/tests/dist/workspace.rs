//! A root that lists members, and a script that they share.

use crate::project::{Project, assert_has};

const ROOT: &str = "project.version = '2.0.0'\n[workspace]\nmembers = ['cli', 'libs/core']\nscript = 'shared/members.rhai'\n";
const SHARED: &str = r#"apply_from("signed.rhai")
model {
    archive { sources "src"; output_dir = "out" }
    tasks { with_type(pack) { prefix = `${$("project.name")}-of-${$("root.version")}` } }
}"#;

fn two_members() -> Project {
    let project = Project::empty();
    project.write("dist.toml", ROOT);
    project.write("shared/members.rhai", SHARED);
    project.write("shared/signed.rhai", r#"apply("checksum")"#);
    project.write("cli/src/main.c", "// cli\n");
    project.write("libs/core/src/core.c", "// core\n");
    project
}

fn entry_names(project: &Project, archive: &str) -> Vec<String> {
    project.unpack(archive).into_iter().map(|(name, ..)| name).collect()
}

#[test]
fn the_shared_script_packs_each_member_in_its_own_directory() {
    let project = two_members();
    assert_has(
        &project.run(&[]),
        &["cli:tasks.pack: wrote cli/out/cli-2.0.0.tar.gz", "core:tasks.pack"],
    );
    assert_eq!(entry_names(&project, "cli/out/cli-2.0.0.tar.gz"), ["cli-of-2.0.0/src/main.c"]);
    assert_eq!(
        entry_names(&project, "libs/core/out/core-2.0.0.tar.gz"),
        ["core-of-2.0.0/src/core.c"]
    );
    assert!(project.path("cli/out/cli-2.0.0.tar.gz.sha256").exists());
    assert_eq!(project.list(""), ["cli", "dist.toml", "libs", "shared"]);
    assert_eq!(project.list("shared"), ["members.rhai", "signed.rhai"]);
}

#[test]
fn a_root_with_sources_is_packed_too() {
    let project = two_members();
    project.write("dist.toml", &format!("{ROOT}[archive]\nsources = ['shared']"));
    project.run(&["run", "pack"]);
    assert!(project.path("target/dist/release-2.0.0.tar.gz").exists());
    assert_eq!(project.list("cli/out"), ["cli-2.0.0.tar.gz", "files.txt"]);
}

#[test]
fn a_members_file_overrides_the_script_and_arguments_override_both() {
    let project = two_members();
    project.write(
        "cli/dist.toml",
        "project.version = '${root.version}-beta'\narchive.output_dir = 'own'",
    );
    project.run(&["--member", "cli"]);
    assert!(project.path("cli/own/cli-2.0.0-beta.tar.gz").exists());
    assert_eq!(project.list("libs/core"), ["src"]);

    project.run(&["--set", "project.version=3", "--set", "workspace.members=cli"]);
    assert!(project.path("cli/own/cli-3.tar.gz").exists());
    assert_eq!(project.list("libs/core"), ["src"]);
}

#[test]
fn commands_inspect_one_member() {
    let project = two_members();
    assert_has(
        &project.run(&["explain", "archive.output_dir", "--member", "core"]),
        &["members.rhai:3"],
    );
    assert_has(
        &project.run(&["--member", "core", "explain", "root.version"]),
        &["2.0.0", "dist.toml:1"],
    );
    assert_has(&project.fail(&["--member", "clj", "check"]), &["no member `clj`", "cli, core"]);
}

#[test]
fn a_mistake_in_any_member_is_reported_and_writes_nothing() {
    for (settings, expected) in [
        ("archive.retrys = 1", "`retries`"),
        ("root.version = '3'", "read-only"),
        ("workspace.members = ['src']", "cannot have members"),
    ] {
        let project = two_members();
        project.write("libs/core/dist.toml", settings);
        for command in ["check", "run"] {
            assert_has(
                &project.fail(&[command]),
                &[expected, "core/dist.toml:1", "the member `core`"],
            );
        }
        assert_eq!(project.list("cli"), ["src"]);
    }
}

#[test]
fn a_mistake_in_the_workspace_points_to_its_line() {
    for (setting, expected) in [
        ("members = ['cli', 'gone']", "not a directory"),
        ("members = ['cli', './cli']", "two members are named `cli`"),
        ("script = 'gone.rhai'", "does not exist"),
    ] {
        let project = two_members();
        project.write("dist.toml", &format!("[workspace]\n{setting}"));
        assert_has(&project.fail(&[]), &[expected, "dist.toml:2"]);
    }
}
