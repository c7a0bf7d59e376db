//! Streams and exit codes, seen from outside: the test binary runs itself as the host.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, ExitCode, Stdio};

use super::*;

const ARGUMENTS: &str = "ENHANCE_TEST_ARGUMENTS";
const READY: &str = "the host is ready";

#[test]
#[ignore = "the other tests here run it as a child process"]
fn host() {
    let Ok(arguments) = std::env::var(ARGUMENTS) else { return };
    println!("{READY}");
    std::io::stdin().read_to_end(&mut Vec::new()).unwrap();
    let code = run(&arguments.split(' ').collect::<Vec<_>>()).print();
    std::process::exit(i32::from(code != ExitCode::SUCCESS));
}

#[derive(PartialEq)]
enum Reader {
    Stays,
    Leaves,
}

/// The exit code, standard output and standard error.
fn spawn(arguments: &str, reader: Reader) -> (Option<i32>, String, String) {
    spawn_with(arguments, reader, &[])
}

fn spawn_with(
    arguments: &str,
    reader: Reader,
    variables: &[(&str, &str)],
) -> (Option<i32>, String, String) {
    let (_, module) = module_path!().split_once("::").unwrap();
    let mut child = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--nocapture", "--exact", &format!("{module}::host")])
        .env(ARGUMENTS, arguments)
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR")
        .env_remove("CLICOLOR_FORCE")
        .envs(variables.iter().copied())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    assert!(stdout.by_ref().lines().any(|line| line.unwrap().contains(READY)));
    let stdout = (reader == Reader::Stays).then_some(stdout);
    let ended = child.wait_with_output().unwrap();
    let stdout = stdout.map(|stdout| std::io::read_to_string(stdout).unwrap());
    (ended.status.code(), stdout.unwrap_or_default(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn results_go_to_standard_output_and_problems_to_standard_error() {
    let (code, stdout, stderr) = spawn("export --set archive.legacy=1", Reader::Stays);
    assert!(
        code == Some(0)
            && stdout.starts_with("[archive]")
            && stderr.starts_with("warning[deprecated]"),
        "{stdout}{stderr}"
    );
    let (code, stdout, stderr) = spawn("export --set archive.retries=x", Reader::Stays);
    assert_eq!((code, &*stdout), (Some(1), ""));
    assert!(stderr.starts_with("error[invalid-value]") && !stderr.contains('\u{1b}'), "{stderr}");
}

#[test]
fn json_problems_fail_the_command_and_leave_standard_error_empty() {
    let (code, stdout, stderr) = spawn("check --format json --config missing.toml", Reader::Stays);
    assert_eq!((code, &*stderr), (Some(1), ""));
    assert!(stdout.contains("\"kind\": \"io\""), "{stdout}");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    assert_eq!(spawn("model", Reader::Leaves), (Some(0), String::new(), String::new()));
}

#[test]
fn colour_follows_the_usual_environment_variables() {
    let has_colour = |variables: &[(&str, &str)]| {
        let (_, _, stderr) = spawn_with("export --set archive.retries=x", Reader::Stays, variables);
        stderr.contains('\u{1b}')
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    // This one only allows colour on a terminal.
    assert!(!has_colour(&[("CLICOLOR", "1")]));
}

#[test]
fn an_error_is_printed_before_warnings() {
    let (_, _, stderr) =
        spawn("check --set archive.legacy=1 --set archive.retries=x", Reader::Stays);
    assert!(stderr.starts_with("error[") && stderr.contains("\nwarning["), "{stderr}");
}
