//! The rules that the library crates follow.

use std::fs;
use std::path::Path;

use layout_tests::{
    Crate, duplicate_type_names, import_circles, read_crate, read_files, scattered_types,
};

const MAX_FILES_FOR_A_TYPE: usize = 6;
const MAX_RUNTIME_LINES: usize = 7_500;

/// These are released API, so renaming either would break programs. Users tell them apart by their
/// modules, as with `fmt::Error` and `io::Error`. They are listed rather than inferred from `pub`,
/// because most types of the runtime and the engine are `pub` without being API.
const PUBLIC_TYPES_SHARING_A_NAME: [&str; 2] = ["config::Limits", "script::Limits"];

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// `src` and every `enhance-*/src`.
fn source_directories() -> Vec<String> {
    let mut directories = vec!["src".to_owned()];
    for entry in fs::read_dir(workspace()).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().display().to_string();
        if name.starts_with("enhance-") && entry.path().is_dir() {
            directories.push(format!("{name}/src"));
        }
    }
    directories.sort();
    directories
}

/// Fails with everything that `check` finds in any library crate, followed by `advice`.
#[track_caller]
fn assert_every_crate_passes(check: impl Fn(&Crate) -> Vec<String>, advice: &str) {
    let mut violations = Vec::new();
    for directory in source_directories() {
        let files = read_files(workspace(), &directory).unwrap();
        match read_crate(&files, &directory) {
            Ok(krate) => violations.extend(check(&krate)),
            Err(error) => violations.push(format!("cannot check {directory}: {error}\n")),
        }
    }
    assert!(violations.is_empty(), "\n{}\n{advice}", violations.join("\n"));
}

#[test]
fn imports_run_one_way() {
    assert_every_crate_passes(
        import_circles,
        "Move what both sides need into a file below both, or move the code that imports upward \
         into the higher file.",
    );
}

#[test]
fn no_two_types_in_a_crate_share_a_name() {
    assert_every_crate_passes(
        |krate| duplicate_type_names(krate, &PUBLIC_TYPES_SHARING_A_NAME),
        "Give each a name that says how it differs.",
    );
}

#[test]
fn no_type_is_spread_over_many_files() {
    assert_every_crate_passes(
        |krate| scattered_types(krate, MAX_FILES_FOR_A_TYPE),
        "Turn a group of its methods into free functions, or into a type of their own.",
    );
}

#[test]
fn the_runtime_is_small() {
    let files = read_files(workspace(), "enhance-runtime/src").unwrap();
    let lines: usize = files.values().map(|source| source.lines().count()).sum();
    assert!(
        lines <= MAX_RUNTIME_LINES,
        "enhance-runtime/src has {lines} lines, and the limit is {MAX_RUNTIME_LINES}. It holds only \
         values, errors, schemas, node state and converters. Move other code to a higher crate."
    );
}
