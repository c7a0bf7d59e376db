//! Bytes, permissions, links and other writers.

use std::cell::Cell;
use std::fs;

use enhance::config::Editor;
use enhance::prelude::*;

use super::fixtures::{SettingsFile, Tidy, assert_edits};

#[test]
fn line_ends_and_encodings_survive() {
    assert_edits(
        "toml",
        &[
            ("\u{feff}big = 1\r\n", "fix=true", "\u{feff}big = 1\r\nfix = true\r\n"),
            ("big = 1\r\nname = 'a'", "fix=true", "big = 1\r\nname = 'a'\r\nfix = true"),
            ("# a\nbig = 1\r\n# b\r# c\n", "big=2", "# a\nbig = 2\r\n# b\r# c\n"),
        ],
    );
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let encode = |text: &str| text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>();
        for mark in ["", "\u{feff}"] {
            let file = SettingsFile::new("yaml", encode(&format!("{mark}name: a # é\r\n")));
            file.change("name=𝒳").unwrap();
            assert_eq!(fs::read(&file.path).unwrap(), encode(&format!("{mark}name: 𝒳 # é\r\n")));
        }
    }
}

#[test]
fn a_missing_file_is_created_only_by_a_valid_change() {
    let root = tempfile::tempdir().unwrap();
    let path = root.path().join("a/b/tidy.yaml");
    let editor = Editor::for_node::<Tidy>(Source::file(&path));
    assert!(editor.set("big", "x").is_err());
    assert!(!editor.unset("big").unwrap().is_changed());
    assert!(!root.path().join("a").exists());
    assert!(editor.set("big", "1").unwrap().is_changed());
    assert!(!editor.set("big", "1").unwrap().is_changed());
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let file = SettingsFile::new("toml", "big = 1\n");
    let mode =
        |name| file.directory.path().join(name).metadata().unwrap().permissions().mode() & 0o777;
    let through_link = |name, target| {
        let link = file.directory.path().join(name);
        symlink(target, &link).unwrap();
        Editor::for_node::<Tidy>(Source::file(&link)).set("token", "t").map(|_| link.is_symlink())
    };
    fs::set_permissions(&file.path, PermissionsExt::from_mode(0o640)).unwrap();
    assert!(through_link("link.toml", "tidy.toml").unwrap());
    assert_eq!((file.text().as_str(), mode("tidy.toml")), ("big = 1\ntoken = \"t\"\n", 0o640));
    assert!(through_link("broken.toml", "new.toml").unwrap());
    assert_eq!(mode("new.toml"), 0o600);
    assert!(through_link("loop.toml", "loop.toml").is_err());

    fs::set_permissions(&file.path, PermissionsExt::from_mode(0o444)).unwrap();
    assert!(file.change("big=2").unwrap_err().to_string().contains("read-only"));
}

#[test]
fn editors_take_turns() {
    let file = SettingsFile::new("toml", "");
    std::thread::scope(|threads| {
        for writer in 0..6 {
            let file = &file;
            threads.spawn(move || {
                for round in 0..5 {
                    file.change(&format!("env.k{writer}-{round}=v")).unwrap();
                }
            });
        }
    });
    assert_eq!(file.load().env.len(), 30);
}

#[test]
fn a_change_by_another_program_during_an_edit_is_kept() {
    let file = SettingsFile::new("toml", "big = 1\n");
    let has_interfered = Cell::new(false);
    let editor = Editor::for_node_with(Source::file(&file.path), |source| {
        if !has_interfered.replace(true) {
            fs::write(&file.path, "big = 2 # theirs\n").unwrap();
        }
        let mut node = Node::<Tidy>::new(Scope::global());
        node.load(source).map(|()| node)
    });
    editor.set("fix", "true").unwrap();
    assert_eq!(file.text(), "big = 2 # theirs\nfix = true\n");
}
