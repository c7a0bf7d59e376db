//! Every way of writing gives the same values.

use std::collections::BTreeSet;
use std::time::Duration;

use enhance::prelude::*;

use super::fixtures::*;

#[track_caller]
fn assert_written(profile: &Profile) {
    assert_eq!(profile.threads, Threads::Count(4));
    assert_eq!(profile.spare, Some(Threads::NumCpus));
    assert_eq!(profile.timeout, Some(timeout(30, None)));
    assert_eq!(profile.grace, timeout(60, None));
    assert_eq!(profile.deps["a"], Dependency::Version("1".into()));
    assert_eq!(profile.limits["b"], timeout(5, None));
    assert_eq!(profile.pools, [Threads::Count(1), Threads::NumCpus]);
    assert_eq!(profile.tags, ["x"]);
    assert_eq!(profile.ports, Some(BTreeSet::from([80])));
}

#[test]
fn sources() {
    let toml = "threads = 4\nspare = 'num-cpus'\ntimeout = '30s'\ndeps.a = '1'\nlimits.b = '5s'\n\
                pools = [1, 'num-cpus']\ntags = 'x'\nports = 80";
    let json = r#"{"threads": 4, "spare": "num-cpus", "timeout": "30s", "deps": {"a": "1"},
        "limits": {"b": "5s"}, "pools": [1, "num-cpus"], "tags": "x", "ports": 80}"#;
    let pairs = [
        ("threads", "4"),
        ("spare", "num-cpus"),
        ("timeout", "30s"),
        ("deps.a", "1"),
        ("limits.b", "5s"),
        ("pools", "1,num-cpus"),
        ("tags", "x"),
        ("ports", "80"),
    ];
    let untyped = |root: &str| {
        let variable = |path| format!("APP_{root}{path}").replace('.', "_").to_uppercase();
        [
            Source::args(pairs.map(|(path, value)| format!("{root}{path}={value}"))),
            Source::env_from("APP", pairs.map(|(path, value)| (variable(path), value))),
        ]
    };
    let files = [Source::toml(toml), Source::json(json), Source::yaml(json.replace('\n', ""))];
    for source in files.into_iter().chain(untyped("")) {
        assert_written(&loaded([source]));
    }
    for source in
        [Source::toml(format!("[profile]\n{toml}"))].into_iter().chain(untyped("profile."))
    {
        assert_written(&model_with([source]).get("profile").unwrap());
    }
}

#[test]
fn typed_setters() {
    let mut profile = loaded::<Profile>([]);
    let written = profile.configure(|profile| {
        profile.set_threads(Threads::NumCpus).set_threads(4);
        profile.set_spare(None).set_spare(Some(Threads::Count(1))).set_spare("num-cpus");
        profile.set_timeout(None).set_timeout(timeout(1, None)).set_timeout("2s");
        profile.set_timeout(Duration::from_secs(30)).timeout(|_| {});
        profile.set_dep(["a", "b"]).deps(("a", "1")).limits(("b", "5s"));
        profile.pools(1).pools("num-cpus").set_tags(["y", "z"]).set_tags("x").set_ports(80);
    });
    written.unwrap();
    assert_written(&profile);
    assert_eq!(profile.dep, Some(Dependency::Mirrors(vec!["a".into(), "b".into()])));
}

#[test]
fn by_name() {
    let mut profile = loaded::<Profile>([]);
    profile.set("threads", 4).unwrap();
    profile.set("spare", "num-cpus").unwrap();
    profile.set("timeout", Duration::from_secs(30)).unwrap();
    profile.set("deps.a", "1").unwrap();
    profile.set("limits.b", "5s").unwrap();
    profile.set("pools", [Threads::Count(1), Threads::NumCpus]).unwrap();
    profile.set("tags", "x").unwrap();
    profile.set("ports", 80).unwrap();
    assert_written(&profile);
    assert_eq!(profile.get("threads").unwrap(), 4);
    // The rest of `coerce` is off.
    profile.set("ports", "80").unwrap_err();
    profile.set("threads", timeout(1, None)).unwrap_err();
}

#[test]
fn a_provider_of_a_short_form() {
    let mut count = Property::<u32>::new();
    let mut period = Property::<String>::new();
    let mut profile = loaded::<LazyProfile>([]);
    let linked = profile.configure(|profile| {
        profile.set_threads(&count).set_timeout(&period);
    });
    linked.unwrap();
    profile.set("tags", &period).unwrap();
    count.set(4_u32).unwrap();
    period.set("30s".to_owned()).unwrap();
    assert_eq!(profile.threads.get().unwrap(), Threads::Count(4));
    assert_eq!(profile.timeout.get().unwrap(), timeout(30, None));
    assert_eq!(profile.tags.get().unwrap(), ["30s"]);
}

#[test]
fn blocks() {
    let block = model! {
        profile: Profile {
            threads = 4;
            spare = "num-cpus";
            timeout = "30s";
            tags = "x";
        }
        profile {
            deps.a = "1";
            limits.b = "5s";
            pools += 1;
            pools += "num-cpus";
            ports = 80;
            dep { url = "u"; branch = "b"; }
        }
    };
    let mut model = model_with([]);
    model.apply(&block).unwrap();
    let profile = model.get::<Profile>("profile").unwrap();
    assert_written(&profile);
    assert_eq!(profile.dep, Some(git("u", Some("b"), &[])));
}

#[cfg(feature = "script")]
#[test]
fn scripts() {
    let text = r#"model { profile {
        threads = 4
        spare = "num-cpus"
        timeout = "30s"
        deps.a = "1"
        limits.b = "5s"
        pools = [1, "num-cpus"]
        tags = "x"
        ports = 80
        dep = "1"
        dep { url = "u"; branch = "b" }
    } }"#;
    let mut model = model_with([]);
    model.apply(enhance::script::Script::compile("build", text).unwrap()).unwrap();
    let profile = model.get::<Profile>("profile").unwrap();
    assert_written(&profile);
    assert_eq!(profile.dep, Some(git("u", Some("b"), &[])));
}
