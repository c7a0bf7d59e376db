//! Paths that are kept as written.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::prelude::*;

use super::{assert_rejected, loaded, node};

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Profile {
    #[managed(verbatim, default = "./junit.xml")]
    report: PathBuf,
    #[managed(verbatim)]
    globs: BTreeMap<String, BTreeSet<PathBuf>>,
    #[managed(verbatim)]
    lazy: Property<PathBuf>,
    #[managed(verbatim)]
    store: Store,
    other: Store,
}

#[derive(Debug, Managed)]
struct Store {
    dir: Option<PathBuf>,
    #[managed(verbatim = false)]
    cache: Option<PathBuf>,
}

/// `Path` compares by components, which would hide any cleaning.
fn spelling(profile: &Node<Profile>, path: &str) -> String {
    profile.get(path).unwrap().to_string()
}

#[test]
fn nothing_is_resolved_cleaned_or_expanded() {
    assert_eq!(spelling(&node(), "report"), "./junit.xml");
    for written in ["a/../b//c/", "~/x", "file:a%20b", "C:\\x", "https://example.com"] {
        for path in ["report", "lazy", "store.dir"] {
            let mut profiles = [node::<Profile>(), node(), node(), node()];
            profiles[0].set(path, written).unwrap();
            profiles[1].set(path, PathBuf::from(written)).unwrap();
            profiles[2].load(Source::toml(format!("{path} = '{written}'"))).unwrap();
            profiles[3].load(Source::args([format!("{path}={written}")])).unwrap();
            for profile in profiles {
                let mut reloaded = node::<Profile>();
                reloaded.load(Source::value(profile.export().unwrap())).unwrap();
                assert_eq!([spelling(&profile, path), spelling(&reloaded, path)], [written; 2]);
            }
        }
    }
}

#[test]
fn it_covers_rust_values_and_providers_until_a_field_opts_out() {
    let store = || Store { dir: Some("./a".into()), cache: Some("./b".into()) };
    let mut profile = node::<Profile>();
    profile
        .configure(|profile| {
            profile.set_store(store()).set_other(store()).set_globs([("src", ["./*.rs"])]);
            profile.set_lazy(Provider::of(PathBuf::from("./c")));
        })
        .unwrap();
    let spellings =
        ["store.dir", "store.cache", "other.dir", "lazy"].map(|path| spelling(&profile, path));
    assert_eq!(spellings, ["./a", "/base/b", "/base/a", "./c"]);
    assert_eq!(profile.get("globs").unwrap()["src"][0].to_string(), "./*.rs");
    profile.set("store.cache", "d").unwrap();
    assert_eq!(spelling(&profile, "store.cache"), "/base/d");
}

#[test]
fn it_needs_no_directory() {
    let mut profile = Node::<Profile>::new(Scope::global());
    profile.set("store.dir", "a").unwrap();
    assert_rejected(profile.set("other.dir", "a"), &["it is relative"]);
    assert_eq!(profile.finish().unwrap().report, PathBuf::from("./junit.xml"));
    assert_rejected(loaded::<Profile>(Source::toml("report = true")), &["`report`"]);
}

#[test]
fn it_reaches_the_elements_of_a_container_and_a_serde_newtype() {
    #[derive(Managed)]
    struct Step {
        out: Option<PathBuf>,
        #[managed(default = "./log")]
        log: PathBuf,
    }

    #[derive(Managed)]
    #[managed(like_serde)]
    struct Directory(PathBuf);

    #[derive(Managed)]
    struct Build {
        #[managed(verbatim)]
        kept: ModelMap<Step>,
        resolved: ModelMap<Step>,
        #[managed(default = "first")]
        directory: Directory,
        #[managed(verbatim = false)]
        home: Directory,
    }

    let file = "kept.a.out = '../o'\nresolved.a.out = 'o'\nhome = 'h'";
    let mut node = Node::<Build>::new(Scope::project("/base"));
    node.load(Source::toml(file)).unwrap();
    node.set("directory", "../d").unwrap();
    let mut model = Model::new(Scope::project("/base"));
    model.insert("inserted", node).unwrap();
    model.create::<Build>("created", |_| {}).unwrap();
    model.load(Source::toml(format!("[created]\n{file}\ndirectory = '../d'"))).unwrap();
    for element in ["inserted", "created"] {
        let value = |path| model.value(&format!("{element}.{path}")).unwrap().to_string();
        assert_eq!(
            ["kept.a.out", "kept.a.log", "resolved.a.out", "directory", "home"].map(value),
            ["../o", "./log", "/base/o", "../d", "/base/h"]
        );
    }
}
