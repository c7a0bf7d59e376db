//! Judges the recorded errors, which `compile_fail.rs` keeps up to date.
//!
//! Each file in `cases/mistakes/` has one mistake. Its line ends with `//~` and some text that the
//! error must contain, which names the fix.

use std::fs;
use std::path::{Path, PathBuf};

/// The mistakes for which rustc leaves no way to meet the rule. `docs/troubleshooting.md` has them.
const LEFT_TO_THE_MANUAL: &[&str] = &[
    "argument_empty_vec",
    "create_with_turbofish",
    "derive_missing",
    "handle_assignment",
    "handle_push",
    "model_call_without_brackets",
    "plugin_not_send",
    "register_swapped",
    "rule_block_attribute_missing",
    "rule_block_attribute_missing_model",
    "setter_into",
    "subject_plain_with_setter",
];

const MARKER: &str = "//~ ";

fn snapshots(directory: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let mut snapshots: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|ending| ending == "stderr")).collect();
    snapshots.sort();
    snapshots
}

/// The output without the lines that only quote the program, and without the markers.
fn own_words(output: &str, program: &str) -> String {
    let is_quoted = |line: &str| {
        let code = line.split_once('|').map_or("", |(_, code)| code);
        let code = code.trim_start_matches([' ', '|', '/']);
        !code.is_empty() && program.lines().any(|written| written.trim() == code)
    };
    let lines = output.lines().filter(|line| !is_quoted(line) && !line.contains("-->"));
    lines.filter_map(|line| line.split(MARKER).next()).collect::<Vec<_>>().join("\n")
}

/// How the error in `snapshot` breaks the rule, if it does.
fn flaw(snapshot: &Path) -> Option<String> {
    let output = fs::read_to_string(snapshot).unwrap();
    let program = fs::read_to_string(snapshot.with_extension("rs")).unwrap();
    let (line, fix) = (1..)
        .zip(program.lines())
        .find_map(|(number, line)| Some((number, line.split_once(MARKER)?.1)))
        .unwrap();

    let errors = output.lines().filter(|line| line.starts_with("error")).count();
    let location = output.lines().find(|line| line.contains("-->")).unwrap();
    if errors != 1 {
        Some(format!("it has {errors} errors"))
    } else if !location.contains(&format!(".rs:{line}:")) {
        Some(format!("it is not on line {line}"))
    } else if !own_words(&output, &program).contains(fix) {
        Some(format!("it does not say `{fix}`"))
    } else if output.split("__").skip(1).any(|rest| rest.starts_with(char::is_alphabetic)) {
        Some("it shows a generated name".to_owned())
    } else {
        None
    }
}

#[test]
fn a_mistake_gives_one_error_on_its_line_that_names_the_fix() {
    let snapshots = snapshots(Path::new("cases/mistakes"));
    let mut unexpected = Vec::new();
    for snapshot in &snapshots {
        let name = snapshot.file_stem().unwrap().to_str().unwrap();
        match (flaw(snapshot), LEFT_TO_THE_MANUAL.contains(&name)) {
            (Some(flaw), false) => unexpected.push(format!("{name}: {flaw}")),
            (None, true) => unexpected.push(format!("{name}: it now meets the rule")),
            _ => {}
        }
    }
    assert!(unexpected.is_empty(), "{unexpected:#?}");
    assert!(snapshots.len() >= 40 && 10 * LEFT_TO_THE_MANUAL.len() <= snapshots.len());
}

#[test]
fn no_error_shows_a_hidden_path() {
    const HIDDEN: &[&str] =
        &["__private", "macro_support::", "enhance_engine::", "enhance_runtime::"];
    let mut shown = Vec::new();
    for topic in fs::read_dir("cases").unwrap() {
        for snapshot in snapshots(&topic.unwrap().path()) {
            let output = fs::read_to_string(&snapshot).unwrap();
            if HIDDEN.iter().any(|path| output.contains(path)) {
                shown.push(snapshot);
            }
        }
    }
    assert!(shown.is_empty(), "export what these name from `src/bounds.rs`: {shown:#?}");
}
