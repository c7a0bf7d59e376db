//! `env`.

use std::collections::BTreeMap;

use enhance::prelude::*;
use enhance::{Result, Value};

#[derive(Clone, Debug, Managed)]
struct Gzip {
    #[managed(default = 6, range = 0..=9, env("GZIP_LEVEL", "APP_OLD_LEVEL"))]
    level: u8,
}

#[derive(Debug, Managed)]
#[managed(tag = "type")]
enum Store {
    #[managed(default)]
    Disk,
    Bucket {
        #[managed(env = "REGION")]
        region: String,
    },
}

#[derive(Debug, Managed)]
enum Codec {
    #[managed(default)]
    None,
    Gzip(Gzip),
}

#[derive(Debug, Managed)]
#[enhance(extensible)]
struct Pack {
    #[managed(flatten)]
    flat: Gzip,
    nested: Gzip,
    optional: Option<Gzip>,
    lazy: Property<Gzip>,
    list: Vec<Gzip>,
    map: BTreeMap<String, Gzip>,
    codec: Codec,
    store: Store,
    #[managed(append, env = "EXTRA_FLAGS")]
    flags: Vec<String>,
    #[managed(secret, env = "PIN")]
    pin: Option<u16>,
    next: Option<Box<Pack>>,
}

#[derive(Debug, Managed)]
#[enhance(extensible)]
struct Bare {}

const FILE: &str = "list = [{}, {}]\nmap.a = {}\ncodec.gzip = {}";

fn env(pairs: &[(&str, &str)]) -> Source {
    Source::env_from("APP", pairs.iter().copied())
}

/// The properties of a `Pack`, with null for one that is absent.
fn table_of(read: impl Fn(&str) -> Result<Value>) -> Value {
    let keys = "level nested optional lazy list map codec store flags next".split(' ');
    Value::Map(keys.map(|key| (key, read(key).unwrap_or_default())).collect())
}

/// Loads `FILE` and then the variables into a node and into a model, which must agree. In the
/// model, `APP_@` is the prefix of the element.
#[track_caller]
fn load(pairs: &[(&str, &str)]) -> Result<Value> {
    let spelled = |element: &str| {
        Source::env_from(
            "APP",
            pairs.iter().map(|(name, value)| (name.replace('@', element), value)),
        )
    };
    let mut node = Node::<Pack>::new(Scope::global());
    node.load(Source::toml(FILE)).unwrap();
    let on_node = node.load(spelled("")).and_then(|()| {
        assert_eq!(node.warnings(), []);
        let value = table_of(|key| node.get(key));
        node.finish().map(|_| value)
    });

    let mut model = Model::new(Scope::global());
    model.load(Source::toml(format!("[pack]\n{FILE}"))).unwrap();
    model.load(spelled("PACK_")).unwrap();
    model.create::<Pack>("pack", |_| {}).unwrap();
    let on_model =
        model.get::<Pack>("pack").map(|_| table_of(|key| model.value(&format!("pack.{key}"))));
    assert_eq!(model.warnings(), []);
    assert_eq!(on_node.as_ref().ok(), on_model.as_ref().ok());
    on_node.or(on_model)
}

#[test]
fn the_variable_sets_the_property_wherever_it_is() {
    let pack = load(&[("GZIP_LEVEL", "2")]).unwrap();
    let places = [
        &pack,
        &pack["nested"],
        &pack["optional"],
        &pack["lazy"],
        &pack["list"][0],
        &pack["list"][1],
        &pack["map"]["a"],
        &pack["codec"]["gzip"],
    ];
    for gzip in places {
        assert_eq!(gzip["level"], 2, "{pack}");
    }
    assert!(pack["next"].is_null());
}

#[test]
fn nothing_is_created_when_it_is_not_set() {
    let pack = load(&[("REGION", "eu")]).unwrap();
    assert!(pack["optional"].is_null() && pack["lazy"].is_null());
    assert_eq!(pack["store"]["type"], "disk");
}

#[test]
fn the_prefixed_name_wins_and_then_the_first_declared() {
    let pack = load(&[
        ("GZIP_LEVEL", "2"),
        ("APP_OLD_LEVEL", "3"),
        ("APP_@NESTED_LEVEL", "4"),
        ("APP_@LAZY_LEVEL", "5"),
        ("APP_@OPTIONAL", ""),
        ("EXTRA_FLAGS", "a,b"),
        ("APP_@FLAGS", "c"),
        ("PIN", "not a number"),
        ("APP_@PIN", "1"),
    ])
    .unwrap();
    assert_eq!(
        [&pack["level"], &pack["nested"]["level"], &pack["lazy"]["level"]],
        [&Value::from(2), &4.into(), &5.into()]
    );
    assert!(pack["optional"].is_null());
    assert_eq!(pack["flags"], Value::from(["c"]));
}

#[test]
fn a_declared_name_that_has_the_prefix_is_not_reported_as_unknown() {
    assert_eq!(load(&[("APP_OLD_LEVEL", "3")]).unwrap()["level"], 3);
}

#[test]
fn it_reaches_a_variant_that_a_prefixed_variable_selects() {
    let pack = load(&[("APP_@STORE_TYPE", "bucket"), ("REGION", "eu")]).unwrap();
    assert_eq!(pack["store"]["region"], "eu");
}

#[test]
fn an_error_names_the_variable_and_hides_a_secret() {
    for (name, value) in [("GZIP_LEVEL", "high"), ("GZIP_LEVEL", "10"), ("PIN", "hunter2")] {
        let error = load(&[(name, value)]).unwrap_err();
        assert_eq!(error.problems()[0].origin().and_then(Origin::variable), Some(name));
        assert!(!enhance::render(&error).contains("hunter2"));
    }
}

#[test]
fn it_takes_its_turn_among_the_sources() {
    let mut model = Model::new(Scope::global());
    for name in ["early", "late", "argument"] {
        model.create::<Gzip>(name, |_| {}).unwrap();
    }
    model.load(Source::args(["argument.level=5"])).unwrap();
    model.load(Source::toml("early.level = 1")).unwrap();
    model.load(env(&[("GZIP_LEVEL", "2")])).unwrap();
    model.load(Source::toml("late.level = 3")).unwrap();
    let levels = ["early", "late", "argument"].map(|name| model.get::<Gzip>(name).unwrap().level);
    assert_eq!(levels, [2, 3, 5]);
    let explanation = model.explain("early.level").unwrap().to_string();
    assert!(explanation.contains("GZIP_LEVEL"), "{explanation}");

    let error = model.load(env(&[("GZIP_LEVEL", "7")])).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Locked);
    model.load(env(&[("UNRELATED", "7")])).unwrap();
}

#[test]
fn it_reaches_extensions() {
    let extend = |bare: &mut Dsl<'_, Bare>| _ = bare.extensions().create::<Gzip>("gzip", |_| {});
    let mut node = Node::<Bare>::new(Scope::global());
    node.configure(extend).unwrap();
    node.load(env(&[("APP_OLD_LEVEL", "2")])).unwrap();
    assert_eq!(node.get("gzip.level").unwrap(), 2);
    assert_eq!(node.warnings(), []);

    let mut model = Model::new(Scope::global());
    model.create::<Bare>("bare", extend).unwrap();
    model.load(env(&[("APP_OLD_LEVEL", "2")])).unwrap();
    assert_eq!(model.value("bare.gzip.level").unwrap(), 2);
    assert_eq!(model.warnings(), []);
}

#[test]
fn it_reaches_the_elements_of_containers() {
    #[derive(Managed)]
    struct Build {
        packs: ModelMap<Gzip>,
    }

    let sources = || {
        [
            Source::toml("packs.a.level = 1\npacks.b = {}\npacks.c = {}"),
            env(&[("GZIP_LEVEL", "2"), ("APP_PACKS_B_LEVEL", "3")]),
            Source::toml("packs.c.level = 4"),
        ]
    };
    let mut node = Node::<Build>::new(Scope::global());
    let mut model = Model::new(Scope::global());
    model.create::<ModelMap<Gzip>>("packs", |_| {}).unwrap();
    for source in sources() {
        node.load(&source).unwrap();
        model.load(&source).unwrap();
    }
    let build = node.finish().unwrap();
    for (name, level) in [("a", 2), ("b", 3), ("c", 4)] {
        assert_eq!(build.packs.get(name).unwrap().level, level);
        assert_eq!(model.get::<Gzip>(&format!("packs.{name}")).unwrap().level, level);
    }
}

#[cfg(feature = "cache")]
#[test]
fn the_cache_never_hides_a_change() {
    struct Packing;

    #[rules(cacheable)]
    impl Packing {
        #[model]
        fn gzip(_: &mut Dsl<Gzip>) {}

        #[model]
        fn bare(bare: &mut Dsl<Bare>) {
            bare.extensions().create::<Gzip>("gzip", |_| {});
        }
    }

    let directory = tempfile::tempdir().unwrap();
    for (level, expected) in [(None, 6), (Some("2"), 2), (Some("3"), 3), (None, 6)] {
        let mut model = Model::new(Scope::global());
        model.cache(directory.path());
        model.apply(Packing).unwrap();
        model.load(Source::env_from("APP", level.map(|level| ("GZIP_LEVEL", level)))).unwrap();
        for path in ["gzip.level", "bare.gzip.level"] {
            assert_eq!(model.value(path).unwrap(), expected);
        }
    }
}

#[test]
fn it_reaches_the_elements_of_a_nodes_trait_container() {
    #[enhance]
    trait Step: Managed {}

    #[derive(Managed)]
    struct Pack {
        #[managed(env = "GZIP_LEVEL")]
        level: u8,
    }

    impl Step for Pack {}

    #[derive(Managed)]
    #[enhance(actions)]
    struct Build {
        steps: ModelMap<dyn Step>,
    }

    let mut node = Node::<Build>::new(Scope::global());
    node.load(env(&[("GZIP_LEVEL", "1")])).unwrap();
    node.export().unwrap();
    let configured = node.configure(|build| {
        build.steps(|steps| _ = steps.create_as::<Pack>("pack", |_| {}));
    });
    configured.unwrap();
    node.load(env(&[("GZIP_LEVEL", "2")])).unwrap();
    let build = node.finish().unwrap();
    assert_eq!(build.steps.of_type::<Pack>().next().unwrap().1.level, 2);
}
