//! Enums with data.

use super::*;

#[derive(Debug, PartialEq, Managed)]
enum Store {
    #[managed(default)]
    InMemory,
    Folder(PathBuf),
    Remote {
        #[managed(required)]
        host: String,
        #[managed(default = 443)]
        port: u16,
    },
}

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "type")]
enum Step {
    Clean,
    Pack(Compression),
    Upload { target: String, tries: u8 },
}

#[derive(Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Plan {
    store: Store,
    steps: Vec<Step>,
    last: Option<Step>,
}

#[test]
fn an_enum_is_tagged_externally() {
    assert_eq!(node::<Plan>().store, Store::InMemory);
    for (toml, expected) in [
        ("store = 'in-memory'", Store::InMemory),
        ("store.folder = 'cache'", Store::Folder(in_project("cache"))),
        ("store.remote.host = 'a'", Store::Remote { host: "a".into(), port: 443 }),
    ] {
        let plan = loaded::<Plan>(toml);
        assert_eq!(plan.store, expected);
        assert_reloads(&plan);
    }
}

#[test]
fn a_tag_may_stand_anywhere_in_its_table() {
    let plan = loaded::<Plan>(
        "steps = [{ type = 'clean' }, { threads = 2, type = 'pack' }, { type = 'upload', tries = 1 }]",
    );
    let pack = Step::Pack(Compression { level: 6, threads: Some(2) });
    assert_eq!(plan.steps, [Step::Clean, pack, Step::Upload { target: String::new(), tries: 1 }]);
    assert_eq!(plan.get("steps[1].type").unwrap(), "pack");
    assert_reloads(&plan);
}

#[test]
fn the_same_variant_merges_and_another_starts_afresh() {
    let mut plan =
        loaded::<Plan>("store.remote.host = 'a'\nlast = { type = 'upload', target = 'b' }");
    plan.load(Source::toml("store.remote.port = 1\nlast.tries = 2")).unwrap();
    assert_eq!(plan.store, Store::Remote { host: "a".into(), port: 1 });
    assert_eq!(plan.last, Some(Step::Upload { target: "b".into(), tries: 2 }));

    plan.load(Source::toml("store = 'in-memory'")).unwrap();
    plan.load(Source::toml("store.remote.port = 2")).unwrap();
    assert_fails(plan.finish(), &["missing store.remote.host"]);
}

#[test]
fn a_variant_is_written_from_rust_and_reached_by_name() {
    let mut plan = node::<Plan>();
    plan.configure(|p| _ = p.store(Store::Remote { host: "a".into(), port: 1 }).steps(Step::Clean))
        .unwrap();
    plan.set("store.remote.port", "2").unwrap();
    assert_eq!(plan.get("store.remote.port").unwrap(), 2);
    assert_eq!(plan.finish().unwrap().store, Store::Remote { host: "a".into(), port: 2 });
}

#[test]
fn a_doubtful_variant_is_refused_and_changes_nothing() {
    let mut plan = loaded::<Plan>("store.folder = 'cache'");
    for (toml, parts) in [
        ("store = 'in-memroy'", &["did you mean `in-memory`?"][..]),
        ("store.remot.host = 'a'", &["did you mean `remote`?"]),
        ("store = 'folder'", &["`store", "folder"]),
        ("store = { folder = 'a', remote = {} }", &["one key"]),
        ("store.remote.prot = 1", &["did you mean `port`?"]),
        ("steps = [{ tries = 1 }]", &["`type`", "`upload`"]),
        ("last = { type = 'uplaod' }", &["did you mean `upload`?"]),
        ("last = { type = 'clean', tries = 1 }", &["tries"]),
    ] {
        assert_mentions(&plan.load(Source::toml(toml)).expect_err(toml).to_string(), parts);
        assert_eq!(
            *plan,
            Plan { store: Store::Folder(in_project("cache")), steps: vec![], last: None }
        );
    }
}

#[test]
fn reading_another_variant_names_the_current_one() {
    let text =
        assert_fails(node::<Plan>().get("store.remote.port"), &["unknown-name store.remote.port"]);
    assert_mentions(&text, &["its variant is `in-memory`"]);
}
