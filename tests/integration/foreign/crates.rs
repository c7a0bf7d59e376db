//! The features `url`, `regex`, `semver` and `camino`.

use std::collections::{BTreeMap, HashMap};

use camino::{Utf8Path, Utf8PathBuf};
use enhance::prelude::*;
use regex::Regex;
use semver::{Version, VersionReq};
use url::Url;

use super::{assert_rejected, loaded, node};

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Registry {
    index: Url,
    #[managed(default = "^v[0-9]+")]
    tags: Regex,
    bytes: Option<regex::bytes::Regex>,
    mirrors: BTreeMap<Url, VersionReq>,
    notes: HashMap<Version, String>,
    #[managed(secret)]
    hook: Option<Regex>,
}

#[test]
fn they_are_fields_and_keys_that_reload() {
    let mut registry = node::<Registry>();
    let index = Url::parse("https://example.com/index").unwrap();
    registry
        .configure(|registry| {
            registry
                .set_index(&index)
                .set_bytes("a+")
                .set_notes([(Version::new(1, 2, 3), "first")]);
        })
        .unwrap();
    registry.set("mirrors", [("HTTPS://example.org", ">=1.2, <2")]).unwrap();
    let export = registry.export().unwrap();
    assert_eq!(export["mirrors"]["https://example.org/"], ">=1.2, <2");
    let reloaded: Registry = loaded(Source::value(export)).unwrap();
    assert_eq!((&reloaded.index, &reloaded.mirrors), (&index, &registry.mirrors));
    assert_eq!(reloaded.notes[&Version::new(1, 2, 3)], "first");
    assert!(reloaded.tags.is_match("v12") && reloaded.bytes.unwrap().is_match(b"aa"));
}

#[test]
fn errors_give_the_reason_and_an_example() {
    let mut registry = node::<Registry>();
    assert_rejected(registry.set("index", "index.html"), &["relative URL", "https://example.com/"]);
    assert_rejected(registry.set("tags", "(a"), &["\"(a\" (text): unclosed group"]);
    assert_rejected(registry.set("notes", [("1.2", "x")]), &["cannot be a key", "1.2.3"]);
    assert!(!assert_rejected(registry.set("hook", "(hunter2"), &["<secret>"]).contains("hunter2"));
    assert_rejected(registry.finish(), &["`index`", "required"]);
}

#[derive(Debug, Default, Managed)]
#[managed(default)]
#[enhance(setters)]
struct Output {
    dir: Option<Utf8PathBuf>,
    sizes: BTreeMap<Utf8PathBuf, u8>,
    lazy: Property<Utf8PathBuf>,
    #[managed(verbatim)]
    report: Option<Utf8PathBuf>,
}

#[cfg(unix)]
#[test]
fn a_utf8_path_behaves_like_a_path() {
    use std::os::unix::ffi::OsStrExt;

    let given = Output { dir: Some("a/../b".into()), ..Output::default() };
    let mut output = Node::with_value(Scope::project("/base"), given).unwrap();
    assert_eq!(output.dir.as_deref(), Some(Utf8Path::new("/base/b")));
    output
        .configure(|output| {
            output.set_lazy(Provider::of(Utf8PathBuf::from("c"))).set_report(Utf8Path::new("./d"));
            output.set_sizes([("./e", 1)]);
        })
        .unwrap();
    assert_eq!(output.lazy.get().unwrap(), "/base/c");
    assert_eq!(output.report.as_ref().unwrap().as_str(), "./d");
    assert_eq!(output.sizes.keys().next().unwrap().as_str(), "./e");
    assert_rejected(output.set("dir", std::ffi::OsStr::from_bytes(b"\xff")), &["not UTF-8"]);
}
