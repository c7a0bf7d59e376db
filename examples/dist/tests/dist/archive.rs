//! What ends up in the archive and in its checksum file.

use std::fs::File;
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use crate::project::{ARCHIVE, Project, assert_has};

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn names(project: &Project) -> Vec<String> {
    project.unpack(ARCHIVE).into_iter().map(|(name, ..)| name).collect()
}

#[test]
fn the_archive_holds_the_sorted_files_and_matches_its_sum() {
    let project = Project::with("executables = ['src/lib']\n");
    project.run(&[]);

    let expected = [
        ("app-0.1.0/README.md", 0o644, "# App\n"),
        ("app-0.1.0/src/lib/util.c", 0o755, "// util\n"),
        ("app-0.1.0/src/main.c", 0o644, "int main() {}\n"),
    ];
    let expected = expected.map(|(name, mode, text)| (name.to_owned(), mode, text.to_owned()));
    assert_eq!(project.unpack(ARCHIVE), expected);
    assert_eq!(
        project.text(&format!("{ARCHIVE}.sha256")),
        format!("{}  app-0.1.0.tar.gz\n", sha256(&project.read(ARCHIVE)))
    );
}

#[test]
fn the_second_crates_extension_reaches_its_task() {
    let project = Project::with("checksum.style = 'bsd'\n");
    project.run(&[]);
    assert_eq!(
        project.text(&format!("{ARCHIVE}.sha256")),
        format!("SHA256 (app-0.1.0.tar.gz) = {}\n", sha256(&project.read(ARCHIVE)))
    );
}

#[test]
fn the_bytes_depend_on_neither_the_directory_nor_the_times_nor_the_order() {
    let first = Project::with("");
    let second = Project::with("");
    let file = File::options().write(true).open(second.path("README.md")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    first.run(&[]);
    second.run(&["--set", "archive.sources=README.md,src/main.c,src"]);
    assert_eq!(first.read(ARCHIVE), second.read(ARCHIVE));
}

#[test]
fn the_level_changes_the_size_and_not_the_content() {
    let project = Project::with("");
    project.run(&["--set", "archive.compression.level=0"]);
    let stored = project.read(ARCHIVE);
    let content = project.unpack(ARCHIVE);
    project.run(&["--set", "archive.compression.level=9"]);
    assert!(project.read(ARCHIVE).len() < stored.len());
    assert_eq!(project.unpack(ARCHIVE), content);
}

#[test]
fn excluded_files_and_earlier_output_stay_out() {
    let project = Project::with("exclude = ['src/lib', 'dist.toml']\n");
    project.run(&[]);
    project.run(&["--set", "archive.sources=."]);
    assert_eq!(names(&project), ["app-0.1.0/README.md", "app-0.1.0/src/main.c"]);
}

#[test]
fn long_and_non_ascii_names_survive() {
    let project = Project::with("");
    let name = format!("src/{}/naïve file.txt", "long".repeat(40));
    project.write(&name, "");
    project.run(&[]);
    assert!(names(&project).contains(&format!("app-0.1.0/{name}")));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_rejected_until_it_is_excluded() {
    let project = Project::with("");
    std::os::unix::fs::symlink(".", project.path("src/loop")).unwrap();
    assert_has(&project.fail(&[]), &["`src/loop`", "archive.exclude"]);
    project.run(&["--set", "archive.exclude=src/loop"]);
}
