//! Judges the recorded errors, which `compile_fail.rs` keeps up to date.
//!
//! Each file in `cases/mistakes/` and `cases/guesses/` has one mistake. Its line ends with `//~` and
//! some text that the error must contain, which names the fix. The guesses are at an API that does not
//! exist, and were chosen to differ from the mistakes, so more of them get only rustc's own error.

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

/// The same, among the guesses.
const GUESSES_LEFT_TO_THE_MANUAL: &[&str] = &[
    "enhance_bare",
    "handle_getter",
    "map_two_arguments",
    "model_push",
    "node_get_typed",
    "property_display",
    "property_set_on_handle",
    "setter_on_node",
    "setter_question_mark",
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

/// Checks that just the cases in `left_to_the_manual` break the rule. Returns how many cases there are.
fn judge(directory: &str, left_to_the_manual: &[&str]) -> usize {
    let snapshots = snapshots(Path::new(directory));
    let mut unexpected = Vec::new();
    for snapshot in &snapshots {
        let name = snapshot.file_stem().unwrap().to_str().unwrap();
        match (flaw(snapshot), left_to_the_manual.contains(&name)) {
            (Some(flaw), false) => unexpected.push(format!("{name}: {flaw}")),
            (None, true) => unexpected.push(format!("{name}: it now meets the rule")),
            _ => {}
        }
    }
    assert!(unexpected.is_empty(), "{unexpected:#?}");
    snapshots.len()
}

#[test]
fn a_mistake_gives_one_error_on_its_line_that_names_the_fix() {
    let count = judge("cases/mistakes", LEFT_TO_THE_MANUAL);
    assert!(count >= 40 && 10 * LEFT_TO_THE_MANUAL.len() <= count);
}

#[test]
fn so_does_a_guess() {
    judge("cases/guesses", GUESSES_LEFT_TO_THE_MANUAL);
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
