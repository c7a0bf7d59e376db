//! Collections that loading would otherwise merge with their defaults.

use std::collections::BTreeMap;

use enhance::Value;

use super::*;

type Limits = BTreeMap<String, u8>;

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Build {
    #[managed(default = [("a", 1)])]
    limits: Limits,
    #[managed(append, default = ["-v"])]
    flags: Vec<String>,
    #[managed(append)]
    plain: Vec<String>,
}

#[derive(Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Outer {
    #[managed(flatten)]
    own: Build,
    nested: Build,
    all: Vec<Build>,
    maybe: Option<Build>,
}

fn bare() -> Build {
    Build { limits: Limits::new(), flags: Vec::new(), plain: Vec::new() }
}

#[test]
fn an_append_list_appends_whatever_it_already_holds() {
    assert_eq!(loaded::<Build>("flags = ['-v', 'x']").flags, ["-v", "-v", "x"]);
}

#[test]
fn a_file_can_list_what_it_replaces() {
    let build = loaded::<Build>("flags = ['x']\n'$replace' = ['limits', 'flags']\nlimits.b = 2");
    assert_eq!(build.flags, ["x"]);
    assert_eq!(build.limits, Limits::from([("b".into(), 2)]));
}

#[test]
fn only_collections_can_be_listed() {
    let mut archive = node::<Archive>();
    for name in ["'retries'", "'nothing'"] {
        let outcome = archive.load(Source::toml(format!("'$replace' = ['sources', {name}]")));
        assert_mentions(&assert_fails(outcome, &["unknown-name "]), &["no list or map"]);
    }
    assert!(archive.load(Source::toml("'$replace' = [1]")).is_err());
}

#[test]
fn an_export_lists_only_what_needs_it() {
    let mut build = loaded::<Build>("limits.b = 2\nplain = ['p']");
    assert_eq!(build.export().unwrap()["$replace"], Value::from(["flags"]));
    assert_reloads(&build);
    build.set("limits", [("z", 2)]).unwrap();
    assert_eq!(build.export().unwrap()["$replace"], Value::from(["limits", "flags"]));
    assert_reloads(&build);
    assert!(node::<Archive>().export().unwrap().get("$replace").is_none());
}

#[test]
fn replaced_defaults_load_back_wherever_they_lie() {
    type Change = fn(&mut Node<Outer>) -> Result<()>;
    let changes: [Change; 7] = [
        |it| it.set("limits", Empty),
        |it| it.set("flags", ["z"]),
        |it| it.set("nested.flags", Empty),
        |it| it.set("nested.limits", Convention([("z", 1)])),
        |it| it.set("nested", bare()),
        |it| it.add("all", bare()),
        |it| it.set("maybe", bare()),
    ];
    for change in changes {
        let mut outer = node::<Outer>();
        change(&mut outer).unwrap();
        assert_reloads(&outer);
        let mut copy = node::<Outer>();
        copy.load(Source::value(outer.export().unwrap())).unwrap();
        assert_eq!(copy.export().unwrap(), outer.export().unwrap());
    }
}

#[test]
fn a_lazy_collection_loads_back_without_its_default() {
    #[derive(Managed)]
    struct Lazy {
        #[managed(default = [("a", 1)])]
        limits: Property<Limits>,
        #[managed(append, default = ["-v"])]
        flags: Property<Vec<String>>,
    }

    let mut lazy = node::<Lazy>();
    lazy.set("limits", [("b", 2)]).unwrap();
    let mut copy = node::<Lazy>();
    copy.load(Source::value(lazy.export().unwrap())).unwrap();
    assert_eq!(copy.limits.get().unwrap(), Limits::from([("b".into(), 2)]));
    assert_eq!(copy.flags.get().unwrap(), ["-v"]);
}

#[test]
fn a_model_loads_back_without_what_its_rules_had_put_in() {
    let model = || {
        let mut model = Model::new(Scope::project("/app"));
        let create = |build: &mut Dsl<Build>| {
            build.limits(("rule", 1)).plain("rule");
        };
        model.create::<Build>("build", create).unwrap();
        model
    };
    let mut original = model();
    original.apply(model! { build: Build { limits = [("user", 2)]; plain("user"); } }).unwrap();
    let mut copy = model();
    copy.load(Source::value(original.export().unwrap())).unwrap();
    assert_eq!(*copy.get::<Build>("build").unwrap(), *original.get::<Build>("build").unwrap());
    assert_eq!(copy.export().unwrap(), original.export().unwrap());
}

#[test]
fn reset_goes_back_to_the_default_of_an_outer_owner() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Owner {
        #[managed(default = Compression { level: 2, threads: Some(4) })]
        compression: Compression,
        plain: Compression,
    }

    let mut owner = loaded::<Owner>("compression = { level = 9, threads = 9 }\nplain.level = 9");
    owner.set("compression.level", Reset).unwrap();
    owner.set("plain.level", Reset).unwrap();
    assert_eq!(owner.compression, Compression { level: 2, threads: Some(9) });
    assert_eq!(owner.plain.level, 6);
    let reset = |compression: &mut Dsl<Compression>| {
        compression.set_threads(Reset);
    };
    owner
        .configure(|owner| {
            owner.compression(reset);
        })
        .unwrap();
    assert_eq!((owner.compression.threads, owner.origin("compression.threads")), (Some(4), None));
}

#[test]
fn an_emptied_container_loads_back_without_the_elements_of_rules() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Group {
        steps: ModelMap<Compression>,
    }

    let model = || {
        let mut model = Model::new(Scope::project("/app"));
        model.create::<Group>("group", |_| {}).unwrap();
        model.create::<Compression>("group.steps.old", |_| {}).unwrap();
        model
    };
    let mut original = model();
    original.load(Source::toml("[group]\n'$replace' = ['steps']\nsteps.new.level = 1")).unwrap();
    let mut copy = model();
    copy.load(Source::value(original.export().unwrap())).unwrap();
    assert_eq!(copy.names("group.steps").unwrap(), ["new"]);
}

#[test]
fn what_a_default_would_fill_is_cleared_wherever_it_lies() {
    #[derive(Clone, Debug, PartialEq, Managed)]
    struct Proxy {
        #[managed(default = "socks")]
        scheme: Option<String>,
        #[managed(default = [("a", 1)])]
        limits: Limits,
    }

    #[derive(Debug, PartialEq, Managed)]
    struct Network {
        #[managed(default = Compression { level: 1, threads: Some(4) })]
        compression: Compression,
        #[managed(default = [Proxy { scheme: None, limits: Limits::new() }])]
        proxies: Vec<Proxy>,
    }

    #[derive(Managed)]
    struct Linked {
        proxy: Property<Proxy>,
    }

    let mut network = loaded::<Network>("compression.threads = {}");
    assert_reloads(&network);
    network.set("compression.threads", Reset).unwrap();
    assert_reloads(&network);
    network.set("proxies[0]", enhance::Map::new()).unwrap();
    assert_reloads(&network);

    let bare = Proxy { scheme: None, limits: Limits::new() };
    let (mut linked, mut copy) = (node::<Linked>(), node::<Linked>());
    linked.set("proxy", Provider::of(bare.clone())).unwrap();
    copy.load(Source::value(linked.export().unwrap())).unwrap();
    assert_eq!(copy.proxy.get().unwrap(), bare);
}

#[test]
fn a_variant_whose_content_is_secret_is_left_out() {
    #[derive(Debug, PartialEq, Managed)]
    enum Login {
        #[managed(default)]
        Anonymous,
        Token(#[managed(secret)] String),
    }

    #[derive(Debug, PartialEq, Managed)]
    struct Client {
        login: Login,
    }

    let client = loaded::<Client>("login.token = 'hunter2'");
    assert_eq!(client.export().unwrap().get("login"), None);
    assert_eq!(client.export_with_secrets().unwrap()["login"]["token"], "hunter2");
}
