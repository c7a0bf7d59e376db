//! Every way to configure `dist`.

use std::fs;

use crate::project::{ARCHIVE, Project, assert_has, succeeded};

const EXAMPLE_ARCHIVE: &str = "target/dist/dist-0.1.0-beta.tar.gz";

#[test]
fn with_no_arguments_it_packs_the_example_under_target() {
    let workspace = Project::workspace();
    let before = workspace.list("examples/dist");
    assert_eq!(
        workspace.run(&[]).replace('\\', "/"),
        format!(
            "tasks.collect: wrote target/dist/files.txt\n\
             tasks.pack: wrote {EXAMPLE_ARCHIVE}\n\
             tasks.checksum: wrote {EXAMPLE_ARCHIVE}.sha256\n"
        )
    );
    assert_eq!(workspace.list(""), ["examples", "target"]);
    assert_eq!(workspace.list("examples/dist"), before);
}

#[test]
fn the_four_configurations_agree() {
    let workspace = Project::workspace();
    let build = |extension: &str| {
        let config = format!("examples/dist/dist.{extension}");
        workspace.run(&["--config", &config]);
        let archive = workspace.read(EXAMPLE_ARCHIVE);
        fs::remove_dir_all(workspace.path("target")).unwrap();
        (workspace.run(&["--config", &config, "export"]), archive)
    };
    let expected = build("toml");
    for extension in ["json", "yaml", "rhai"] {
        assert_eq!(build(extension), expected, "dist.{extension} differs");
    }
}

#[test]
fn a_script_creates_a_task_and_configures_them_all() {
    let project = Project::with("");
    project.write("LICENSE", "");
    project.write("NOTICE", "");
    project.write(
        "build.rhai",
        r#"
        apply("archive");
        let release = true;
        fn file_name(version) { `app-${version}.tar.gz` }

        model {
            archive {
                output_dir = "out"
                sources "src", "README.md"
                compression { level = if release { 9 } else { 1 } }
                for extra in ["LICENSE", "NOTICE"] { sources extra }
                ext { channel = "beta" }
            }
            tasks {
                docs(pack) { label = file_name($("project").version) }
                after_each { enabled = true }
            }
        }
        "#,
    );
    assert_has(
        &project.run(&["--config", "build.rhai"]),
        &["tasks.pack: wrote", "tasks.docs: wrote"],
    );
    assert_eq!(project.unpack("out/app-0.1.0.tar.gz").len(), 5);
}

#[test]
fn explain_shows_five_writes_overriding_one_another() {
    let project = Project::with("");
    let mut command =
        project.command(&["explain", "archive.retries", "--set", "archive.retries=5"]);
    let output = succeeded(command.env("DIST_ARCHIVE_RETRIES", "4").output().unwrap());

    let expected: [&[&str]; 6] = [
        &["archive.retries = 5"],
        &["default", " 0 ", "overridden", "mod.rs:"],
        &[" 1 ", "overridden", "mod.rs:", "ArchivePlugin::retry_once", "`archive`"],
        &[" 3 ", "overridden", "dist.toml:5:1"],
        &[" 4 ", "overridden", "DIST_ARCHIVE_RETRIES"],
        &[" 5 ", "wins", "argument"],
    ];
    assert_eq!(output.lines().count(), expected.len(), "{output}");
    for (line, parts) in output.lines().zip(expected) {
        assert_has(line, parts);
    }
}

#[test]
fn an_export_loads_back_and_builds_the_same_archive() {
    let project = Project::with("compression.level = 2\next.channel = 'beta'\n");
    project.run(&[]);
    let expected = project.read(ARCHIVE);
    for format in ["toml", "json", "yaml"] {
        let file = format!("all.{format}");
        let export = project.run(&["export", "--format", format]);
        project.write(&file, &export);
        assert_eq!(project.run(&["--config", &file, "export", "--format", format]), export);
        fs::remove_dir_all(project.path("target")).unwrap();
        project.run(&["--config", &file]);
        assert_eq!(project.read(ARCHIVE), expected);
    }
}
