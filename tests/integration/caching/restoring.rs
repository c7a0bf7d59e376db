//! What comes back from a cache, and what never goes in.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::time::Duration;

use enhance::Value;
use enhance::prelude::*;
use tempfile::tempdir;

use super::fixture::*;

#[derive(Debug, PartialEq, Managed)]
enum Target {
    Nowhere,
    Port(u16),
    Host { name: String, tries: Option<u8> },
}

#[derive(Debug, PartialEq, Managed)]
struct Peer {
    addr: std::net::SocketAddr,
    #[managed(default = 2)]
    weight: i8,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Everything {
    wide: u128,
    ratio: f32,
    wait: Duration,
    #[managed(default = "x")]
    cleared: Option<String>,
    #[managed(default = ["a"], append)]
    tags: Vec<String>,
    ids: BTreeSet<u8>,
    by_port: HashMap<u16, PathBuf>,
    targets: Vec<Target>,
    peer: Option<Box<Peer>>,
    free: Value,
    title: Property<String>,
    unset: Property<u8>,
    inputs: Property<Vec<PathBuf>>,
    #[managed(internal)]
    hidden: u8,
    #[managed(secret)]
    token: Option<String>,
    #[managed(incubating)]
    fresh: bool,
}

struct Whole;

#[rules(cacheable)]
impl Whole {
    #[model]
    fn all(all: &mut Dsl<Everything>) {
        all.hidden(7).title(Convention("Hello")).inputs("a").inputs("b");
        all.ext().add("channel", "beta");
        all.extensions().add_dynamic("maven", |maven| {
            maven.add("optional", false);
        });
    }
}

const FILE: &str = r#"
[all]
wide = "340282366920938463463374607431768211455"
ratio = 0.1
wait = "1h 30m"
cleared = {}
tags = ["b"]
ids = [3, 1]
by_port = { 80 = "web", 22 = "ssh" }
targets = ["nowhere", { port = 9 }, { host = { name = "h" } }]
peer.addr = "127.0.0.1:80"
free = { since = 1.10, list = [1, { deep = true }] }
fresh = true
maven.optional = true
"#;

fn whole(dir: &Path, extra: &str) -> Model {
    let mut model = cached(dir);
    model.apply(Whole).unwrap();
    model.load(Source::toml(format!("{FILE}{extra}"))).unwrap();
    model.close_all().unwrap();
    model
}

#[test]
fn every_kind_of_value_comes_back_with_its_origins_history_and_warnings() {
    let dir = tempdir().unwrap();
    let (cold, warm) = (whole(dir.path(), ""), whole(dir.path(), ""));
    assert_eq!(warm.profile().restored().collect::<Vec<_>>(), ["all"], "{}", warm.profile());
    let told = |model: &Model| {
        let explained = ["all", "all.tags", "all.title", "all.peer.weight"]
            .map(|path| model.explain(path).unwrap().to_string());
        (
            model.export().unwrap().to_string(),
            model.report().unwrap().to_string(),
            explained,
            model.warnings(),
        )
    };
    assert_eq!(told(&warm), told(&cold));
    assert_eq!(warm.warnings()[0].kind(), ProblemKind::Incubating);
    let all = warm.get::<Everything>("all").unwrap();
    assert_eq!((all.hidden, all.wide, &all.cleared), (7, u128::MAX, &None));
    assert_eq!(all.inputs.get().unwrap(), [Path::new("/base/a"), Path::new("/base/b")]);
    assert_eq!(Closed::origin(&all, "free.list[1].deep").unwrap().line(), Some(12));
    assert!(all.unset.get().unwrap_err().to_string().contains("all.unset"));
}

#[test]
fn a_secret_never_reaches_the_folder() {
    let dir = tempdir().unwrap();
    let cache = dir.path().join("cache");
    let model = whole(&cache, "token = 'PLACEHOLDER'");
    assert_eq!(model.profile().not_cached().collect::<Vec<_>>(), [("all", "it holds a secret")]);
    assert!(!cache.exists());
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Plain {
    text: String,
    live: Property<u8>,
}

#[derive(Managed)]
struct Skipping {
    #[managed(skip)]
    unseen: u8,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Vault {
    #[managed(secret, default = "PLACEHOLDER")]
    token: String,
}

struct Clock(u8);

struct Unfit;

#[rules(cacheable)]
impl Unfit {
    #[model]
    fn unmanaged() -> u32 {
        1
    }

    #[model]
    fn from_unmanaged(plain: &mut Dsl<Plain>, number: &u32) {
        plain.text(number);
    }

    #[model]
    fn from_service(plain: &mut Dsl<Plain>, clock: &Clock) {
        plain.text(clock.0);
    }

    #[model]
    fn live(plain: &mut Dsl<Plain>) {
        plain.live(Provider::from_fn(|| 1_u8));
    }

    #[model]
    fn extended(plain: &mut Dsl<Plain>) {
        plain.extensions().create::<Series>("series", |_| {});
    }

    #[model]
    fn skipping(skipping: &mut Dsl<Skipping>) {
        assert_eq!(skipping.unseen, 0);
    }

    #[model]
    fn vault(_vault: &mut Dsl<Vault>) {}

    #[model]
    fn from_secret(plain: &mut Dsl<Plain>, vault: &Vault) {
        plain.text(&vault.token);
    }
}

#[test]
fn the_profile_says_why_an_element_is_not_cached() {
    let dir = tempdir().unwrap();
    let mut model = cached(dir.path());
    model.apply(Unfit).unwrap();
    model.service(Clock(3)).unwrap();
    model.close_all().unwrap();
    assert_eq!(
        model.profile().not_cached().collect::<Vec<_>>(),
        [
            ("unmanaged", "it is an unmanaged value"),
            ("from_unmanaged", "its input `unmanaged` holds an unmanaged value"),
            ("from_service", "Unfit::from_service (plugin `Unfit`) takes a service"),
            ("live", "it holds a live provider"),
            ("extended", "it holds a typed extension"),
            ("skipping", "it holds a field marked `skip`"),
            ("vault", "it holds a secret"),
            ("from_secret", "its input `vault` holds a secret"),
        ]
    );
    assert!(model.profile().to_string().contains("`live` is not cached: it holds a live provider"));
    assert_eq!(entries(dir.path()), Vec::<PathBuf>::new());
}
