//! What `cli::App` supplies, from a subdirectory and with a user's directory.

use crate::project::{ARCHIVE, Project, SETTINGS, assert_has, succeeded};

#[track_caller]
fn run_below(project: &Project, arguments: &[&str]) -> String {
    succeeded(project.command(arguments).current_dir(project.path("src/lib")).output().unwrap())
}

#[test]
fn it_finds_the_project_and_takes_the_flags_of_a_plugin_that_the_file_applies() {
    let project = Project::with("");
    run_below(&project, &["--level", "1", "run", "--checksum-style", "bsd"]);
    assert!(project.text(&format!("{ARCHIVE}.sha256")).starts_with("SHA256 ("));
    assert_has(&run_below(&project, &["--help"]), &["--checksum-style", "dist.toml", "DIST_*"]);
}

#[test]
fn the_users_file_may_configure_a_plugin_that_only_some_projects_apply() {
    let project = Project::with("");
    project.write(
        "home/dist/config.toml",
        "archive.checksum.style = 'bsd'\ntasks.checksum.enabled = true",
    );
    assert_eq!(run_below(&project, &["config", "get", "tasks.checksum.style"]), "bsd\n");

    project.write("dist.toml", &SETTINGS.replace("plugins = ['checksum']", ""));
    run_below(&project, &[]);
    assert!(project.path(ARCHIVE).exists() && !project.path(&format!("{ARCHIVE}.sha256")).exists());
    assert_has(
        &run_below(&project, &["config", "check"]),
        &["config.toml", "dist.toml", "no errors"],
    );
}

#[test]
fn config_set_stores_a_path_relative_to_the_file() {
    let project = Project::with("# the end\n");
    run_below(&project, &["config", "set", "archive.output_dir", "out"]);
    assert_has(&project.text("dist.toml"), &["output_dir = \"src/lib/out\"", "# the end"]);
    project.run(&[]);
    assert!(project.path("src/lib/out/app-0.1.0.tar.gz").exists());
}

/// What bash offers at the end of `words`, which are split as bash splits them.
#[cfg(unix)]
fn completions(project: &Project, words: &str) -> Vec<String> {
    let script = run_below(project, &["config", "completions", "bash"]);
    let test = format!(
        "{script}
        COMP_WORDS=(dist {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        specification=($(complete -p dist)); \"${{specification[2]}}\"; echo \"${{COMPREPLY[@]}}\""
    );
    let mut bash = std::process::Command::new("bash");
    bash.args(["--norc", "-c", &test]).current_dir(project.path("src"));
    let output = succeeded(bash.env("XDG_CONFIG_HOME", project.path("home")).output().unwrap());
    output.split_whitespace().map(str::to_owned).collect()
}

#[test]
#[cfg(unix)]
fn bash_completes_subcommands_flags_keys_and_values() {
    let project = Project::with("");
    for (words, expected) in [
        ("con", &["config"][..]),
        ("config des", &["describe"]),
        ("run --checks", &["--checksum-style"]),
        ("--checksum-style ''", &["gnu", "bsd"]),
        ("--checksum-style = b", &["bsd"]),
        ("--level 1 config get archive.ret", &["archive.retries"]),
        ("config set tasks.checksum.style g", &["gnu"]),
        ("--set archive.ret", &["archive.retries="]),
        ("--set archive.checksum.style =", &["gnu", "bsd"]),
        ("config export --format y", &["yaml"]),
        ("--config ma", &["main.c"]),
    ] {
        assert_eq!(completions(&project, words), expected, "after `dist {words}`");
    }
}

#[test]
fn processes_that_edit_one_file_take_turns() {
    let project = Project::with("# agreed\n");
    std::thread::scope(|threads| {
        for writer in 0..8 {
            let project = &project;
            threads.spawn(move || {
                run_below(project, &["config", "set", &format!("project.ext.k{writer}"), "v"])
            });
        }
    });
    let text = std::fs::read_to_string(project.path("dist.toml")).unwrap();
    assert!(text.ends_with("# agreed\n"), "{text}");
    for writer in 0..8 {
        assert!(text.contains(&format!("k{writer} = ")), "{text}");
    }
}
