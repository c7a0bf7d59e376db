//! Every `cases/<topic>/<case>.rs` must fail with the errors in the `.stderr` file beside it.
//! `TRYBUILD=overwrite` records them anew.

use std::process::Command;

/// The topics whose errors are in the compiler's words, and the release that recorded them.
const COMPILER_TOPICS: &[&str] = &["guesses", "mistakes", "rustc"];
const RECORDED_WITH: &str = "rustc 1.95.";

fn compiler_is_the_recorded_one() -> bool {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().unwrap();
    version.stdout.starts_with(RECORDED_WITH.as_bytes())
}

#[test]
fn mistakes_are_reported() {
    let cases = trybuild::TestCases::new();
    for topic in std::fs::read_dir("cases").unwrap() {
        let topic = topic.unwrap().file_name().into_string().unwrap();
        if !COMPILER_TOPICS.contains(&topic.as_str()) || compiler_is_the_recorded_one() {
            cases.compile_fail(format!("cases/{topic}/*.rs"));
        }
    }
}
