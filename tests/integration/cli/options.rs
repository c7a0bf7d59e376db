use clap::{CommandFactory, FromArgMatches};
use tempfile::tempdir;

use super::*;

fn sources(options: &cli::Options) -> Vec<String> {
    let mut model = model();
    options.load_into(&mut model).unwrap();
    model.get::<Archive>("archive").unwrap().sources.clone()
}

#[test]
fn options_count_on_both_sides_of_a_subcommand() {
    let arguments = parse(&[
        "--set",
        "archive.sources+=a",
        "--set",
        "archive.sources+=b",
        "build",
        "--set=archive.sources+=c",
    ]);
    assert_eq!(sources(&arguments.options), ["a", "b", "c"]);
    let arguments = parse(&["--config", "a.toml", "check", "--config", "b.toml"]);
    assert_eq!(arguments.options.files(), ["a.toml", "b.toml"].map(std::path::PathBuf::from));
}

#[test]
fn a_reused_parser_keeps_nothing_of_earlier_command_lines() {
    let mut command = Arguments::command();
    let first =
        command.try_get_matches_from_mut(["tool", "--set", "archive.sources+=a", "build"]).unwrap();
    assert_eq!(sources(&cli::Options::from_arg_matches(&first).unwrap()), ["a"]);
    command
        .try_get_matches_from_mut(["tool", "--set", "archive.sources+=b", "--set", "x=y", "nope"])
        .unwrap_err();
    let third =
        command.try_get_matches_from_mut(["tool", "build", "--set", "archive.sources+=c"]).unwrap();
    assert_eq!(sources(&cli::Options::from_arg_matches(&third).unwrap()), ["c"]);
}

#[test]
fn files_load_in_order_then_the_environment_then_arguments() {
    let dir = tempdir().unwrap();
    let (first, second) = (
        write(&dir, "a.toml", "archive.retries = 4"),
        write(&dir, "b.toml", "archive.retries = 5"),
    );
    let host = Host::new("tool")
        .env_prefix("TOOL")
        .sources(|source| source.with_env([("TOOL_ARCHIVE_RETRIES", "6")]));
    let outcome = run_as(
        &host,
        &[
            "--set",
            "archive.retries=7",
            "--config",
            &first,
            "--config",
            &second,
            "explain",
            "archive.retries",
        ],
    );
    let places =
        ["default", "a.toml:1:1", "b.toml:1:1", "TOOL_ARCHIVE_RETRIES", "argument archive.retries"];
    let positions = places.map(|place| outcome.output().rfind(place));
    assert!(positions[0].is_some() && positions.is_sorted(), "{}", outcome.output());
}

#[test]
fn the_default_file_may_be_missing_and_gives_way_to_config() {
    let dir = tempdir().unwrap();
    let host = Host::new("tool").default_file(dir.path().join("tool.toml"));
    assert!(run_as(&host, &["export"]).output().contains("retries = 3"));
    write(&dir, "tool.toml", "archive.retries = 4");
    assert!(run_as(&host, &["export"]).output().contains("retries = 4"));
    assert!(
        run_as(&host, &["export", "--config", &write(&dir, "other.toml", "")])
            .output()
            .contains("retries = 3")
    );
}

#[test]
fn every_source_that_fails_is_reported() {
    let dir = tempdir().unwrap();
    let outcome = run(&[
        "check",
        "--config",
        "missing.toml",
        "--config",
        &write(&dir, "a.toml", "a ="),
        "--set",
        "=1",
    ]);
    let kinds: Vec<_> = outcome.errors().iter().map(Problem::kind).collect();
    assert_eq!(kinds, [ProblemKind::Io, ProblemKind::Syntax, ProblemKind::InvalidPath]);
}

#[test]
fn a_node_takes_the_same_options_but_no_script() {
    let mut archive = Node::<Archive>::new(Scope::global());
    parse(&["--set", "retries=8", "build"]).options.load_into(&mut archive).unwrap();
    assert_eq!(archive.retries, 8);
    let error =
        parse(&["--config", "a.rhai", "build"]).options.load_into(&mut archive).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Unsupported);
}

#[test]
fn the_host_keeps_its_own_description_and_debug_hides_values() {
    Arguments::command().debug_assert();
    let help = Arguments::command().render_long_help().to_string();
    assert!(help.starts_with("Builds a release"), "{help}");
    assert!(
        !format!("{:?}", parse(&["--set", "archive.token=hunter2", "build"])).contains("hunter2")
    );
}

#[cfg(feature = "script")]
#[test]
fn a_script_takes_its_turn_among_the_files() {
    let dir = tempdir().unwrap();
    let file = write(&dir, "a.toml", "archive.retries = 4");
    let script = write(&dir, "b.RHAI", "model { archive { retries = 2 + 3; } }");
    assert!(output(&["export", "--config", &file, "--config", &script]).contains("retries = 5"));
    assert!(output(&["export", "--config", &script, "--config", &file]).contains("retries = 4"));
}

#[test]
fn a_leading_tilde_is_the_home_folder() {
    let Some(home) = std::env::home_dir() else { return };
    assert_eq!(parse(&["--config=~/a.rhai", "build"]).options.files(), [home.join("a.rhai")]);
    assert_eq!(parse(&["--config=~a", "build"]).options.files(), [std::path::Path::new("~a")]);

    // The way from the home folder to a file that the test may write.
    let dir = tempdir().unwrap();
    let file = write(&dir, "a.toml", "archive.retries = 4");
    let from_home = format!("~/{}{file}", "../".repeat(home.components().count()));
    if cfg!(unix) {
        let host = Host::new("tool").default_file(&from_home);
        assert!(run_as(&host, &["export"]).output().contains("retries = 4"));
        let mut model = model();
        model.load(Source::file(&from_home).optional()).unwrap();
        assert_eq!(model.get::<Archive>("archive").unwrap().retries, 4);
    }
}

#[cfg(feature = "script")]
#[test]
fn an_unknown_extension_is_told_of_scripts_too() {
    let dir = tempdir().unwrap();
    let outcome = run(&["check", "--config", &write(&dir, "a.conf", "")]);
    assert!(outcome.errors()[0].help().unwrap().contains("`.rhai`"));
}

#[cfg(feature = "script")]
#[test]
fn a_broken_script_is_shown_as_it_is_only_where_it_can_hold_no_secret() {
    let dir = tempdir().unwrap();
    let shown = |text| {
        let outcome = run(&["check", "--config", &write(&dir, "a.rhai", text)]);
        enhance::render_warnings(outcome.errors())
    };
    let plain = shown("model { layout { build_dir: \"out\" } }");
    assert!(plain.contains("1 | model { layout { build_dir: \"out\" } }"), "{plain}");
    let blanked = shown("model { archive { token: \"hunter2\" } }");
    assert!(blanked.contains("1 | model { archive { token: \"***\" } }"), "{blanked}");
}
