use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use enhance::Value;
use enhance::prelude::*;

use super::{Loose, assert_refused, loose, node, strict};

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Report {
    file: PathBuf,
}

#[test]
fn every_way_of_writing_resolves_alike() {
    let ways: [fn(&mut Dsl<Report>); 7] = [
        |r| _ = r.file("a/b"),
        |r| _ = r.set_file(String::from("a/./b")),
        |r| _ = r.file(Path::new("a/c/../b")),
        |r| _ = r.set_file(PathBuf::from("/base/a//b/")),
        |r| _ = r.file("file:///base/a/b"),
        |r| _ = r.set("file", "a/b"),
        |r| _ = r.call("file", ("a/b",)),
    ];
    for way in ways {
        let mut report = node::<Report>();
        report.configure(way).unwrap();
        assert_eq!(report.file.as_os_str(), "/base/a/b");
    }
}

#[test]
fn each_node_resolves_in_its_own_scope() {
    for (scope, expected) in
        [(Scope::project("/app"), "/app/x"), (Scope::settings("/all/./"), "/all/x")]
    {
        let mut report = Node::<Report>::new(scope);
        report.set("file", "x").unwrap();
        assert_eq!(report.file.as_os_str(), expected);
    }
}

#[test]
fn the_host_and_global_scopes_take_only_absolute_paths() {
    for (scope, name) in [(Scope::host(), "host"), (Scope::global(), "global")] {
        let mut report = Node::<Report>::new(scope);
        report.set("file", "/a/../b").unwrap();
        assert_refused(report.set("file", "x"), &["relative", name]);
        assert_refused(report.set("file", Path::new("x")), &["relative"]);
        assert_refused(report.set("file", "file:x"), &["relative"]);
        assert_eq!(report.file, Path::new("/b"));
    }
}

#[test]
fn a_relative_base_is_made_absolute_at_once() {
    let expected = std::env::current_dir().unwrap().join("site/x");
    assert_eq!(Scope::project("site").file("x"), Ok(expected));
}

#[test]
fn a_leading_tilde_is_the_home_folder_in_any_scope() {
    let home = std::env::home_dir().unwrap();
    assert_eq!(Scope::global().file("~//a"), Ok(home.join("a")));
    assert_eq!(Scope::global().file(Path::new("~/a")), Ok(home.join("a")));
    assert_eq!(strict("~"), Ok(home));
    for (text, expected) in
        [("~a/b", "/base/~a/b"), ("./~/a", "/base/~/a"), ("a/~/b", "/base/a/~/b")]
    {
        assert_eq!(strict(text), Ok(PathBuf::from(expected)));
    }
}

#[test]
fn what_is_not_a_path_is_refused_with_the_reason() {
    for (text, reason) in [
        ("", "empty"),
        ("a\0b", "NUL"),
        ("file:///a%00", "NUL"),
        ("ftp://example.invalid/a", "only `file:` URLs"),
        (r"C:\x", "drive letter"),
        ("file:///C:/x", "drive letter"),
        ("file://example.invalid/a", "another host"),
        ("file://", "no path"),
        ("file:///a?b", "query"),
        ("file:///a#b", "fragment"),
        ("file:///a%2fb", "separator"),
        ("file:///a%+1", "malformed"),
        ("file:///a%é", "malformed"),
    ] {
        let parts =
            ["Report", "`file`", &format!("{text:?}"), "text", reason, "a path or a `file:` URL"];
        assert_refused(node::<Report>().set("file", text), &parts);
    }
    for value in [Value::Null, true.into(), ["a"].into(), Path::new("").into()] {
        assert_refused(loose::<PathBuf>(value), &["a path or a `file:` URL"]);
    }
}

#[test]
fn a_number_is_used_as_text_with_a_warning() {
    let mut report = node::<Report>();
    report.set("file", 2024).unwrap();
    assert_eq!(report.file, Path::new("/base/2024"));
    let [warning] = report.warnings() else { panic!("{:?}", report.warnings()) };
    assert_eq!((warning.kind(), warning.path()), (ProblemKind::Deprecated, "file"));
    assert_refused(strict::<PathBuf>(2024), &["an integer"]);
}

#[test]
fn a_path_that_is_not_utf8_keeps_its_bytes() {
    let path = Path::new(OsStr::from_bytes(b"caf\xE9"));
    let mut node = node::<Loose<PathBuf>>();
    node.set("value", path).unwrap();
    assert_eq!(node.value.as_os_str().as_bytes(), b"/base/caf\xE9");
    assert_eq!(node.get("value").unwrap(), &node.value);
    assert_refused(loose::<String>(path), &["not UTF-8"]);
}

#[test]
fn scope_file_reports_its_caller() {
    let (result, line) = (Scope::host().file("x"), line!());
    let error = assert_refused(result, &["\"x\"", "relative"]);
    assert_eq!(error.problems()[0].origin().unwrap().line(), Some(line));
    assert_refused(Scope::project("/base").file(["a"]), &["a list"]);
}

#[test]
#[cfg(feature = "toml")]
fn a_path_in_a_file_starts_from_that_file() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("report.toml"), "file = 'out/x'").unwrap();
    let mut report = Node::<Report>::new(Scope::global());
    report.load(Source::file(dir.path().join("report.toml"))).unwrap();
    assert_eq!(report.file, dir.path().join("out/x"));
}
