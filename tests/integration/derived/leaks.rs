//! A marker in a secret appears in no output, whatever route it takes.

use std::collections::{BTreeMap, BTreeSet};

use enhance::{Error, Value, render, render_warnings};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const MARKER: &str = "ZQXMARK";

#[derive(Clone, Debug, Managed)]
#[enhance(coerce)]
struct Login {
    user: String,
    #[managed(secret)]
    key: String,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Stop {
    #[managed(secret)]
    token: Property<String>,
    #[managed(secret)]
    codes: BTreeMap<String, u8>,
    login: Login,
    /// Has no secret itself, so that the cache would store it.
    #[managed(flatten)]
    open: Open,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Open {
    text: String,
    list: Vec<String>,
    set: BTreeSet<String>,
    map: BTreeMap<String, String>,
    free: Value,
    number: u8,
    #[managed(validate = reject_quoting)]
    checked: Property<String>,
    lazy: Property<String>,
    lazy_list: Property<Vec<String>>,
    lazy_map: Property<BTreeMap<String, String>>,
    lazy_number: Property<u8>,
    lazy_login: Property<Login>,
}

fn reject_quoting(text: &str) -> Result<(), String> {
    Err(format!("{text} is no good"))
}

/// Where a value can be written, and where it is then read.
const PLACES: [(&str, &str); 14] = [
    ("text", "text"),
    ("list", "list[0]"),
    ("set", "set[0]"),
    ("map.a", "map.a"),
    ("free", "free"),
    ("free.a", "free.a"),
    ("ext.more", "more"),
    ("number", "number"),
    ("checked", "checked"),
    ("lazy", "lazy"),
    ("lazy_list", "lazy_list[0]"),
    ("lazy_map.a", "lazy_map.a"),
    ("lazy_number", "lazy_number"),
    ("lazy_login.user", "lazy_login.user"),
];

const SECRETS: [&str; 5] = ["token", "login.key", "login", "codes", "lazy_login"];

fn secrets() -> String {
    format!(
        "token = '{MARKER}'\nlogin.key = '{MARKER}'\ncodes.{MARKER} = 1\nlazy_login.key = '{MARKER}'"
    )
}

/// Each way of making one provider from another.
fn combined(source: Provider<String>, way: usize) -> Provider<String> {
    match way % 8 {
        0 => source,
        1 => source.map(|text| format!("<{text}>")),
        2 => source.filter(|_| true).built_by("s0"),
        3 => Provider::of(1).zip(source).map(|(_, text)| text),
        4 => Provider::absent().or_else(source),
        5 => Provider::of(1).flat_map(move |_| source.clone()),
        6 => Provider::from_fn(move || source.get()),
        _ => {
            let cached = source.cached();
            drop(cached.get());
            cached
        }
    }
}

fn shown<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.map_or_else(|error| format!("{error}{}", render(&error)), |value| format!("{value:?}"))
}

/// Writes `from`, a path in the element `source`, to `to` in the element `target`.
fn carry(model: &mut Model, way: usize, (source, from): (&str, &str), (target, to): (&str, &str)) {
    let input = format!("$(\"{source}.{from}\")");
    let scripted =
        |value: &str| script(&format!("{target} {{ let held = {input}; {to} = {value} }}"));
    let filed =
        |around: &str| expanding(&format!("{target}.{to} = '{around}${{{source}.{from}}}'"));
    match way {
        0 => model.apply(scripted(&input)),
        1 => model.apply(scripted(&format!("[{input}]"))),
        2 => model.apply(scripted("`<${held}>`")),
        3 => model.load(filed("")),
        _ => model.load(filed("x")),
    }
    .unwrap();
}

fn outputs(model: &Model, paths: &[String]) -> Vec<String> {
    let mut texts = vec![
        shown(model.check()),
        shown(model.close_all()),
        shown(model.report().map(|report| (report.to_value(), report))),
        shown(model.export()),
        shown(model.graph()),
        render_warnings(&model.warnings()),
        model.profile().to_string(),
    ];
    #[cfg(feature = "docs")]
    texts.push(shown(enhance::docs::values_html(model)));
    for path in paths {
        texts.push(shown(
            model.explain(path).map(|explanation| (explanation.to_value(), explanation)),
        ));
        texts.push(shown(model.report_on(path)));
        texts.push(shown(model.get::<Open>(path)));
    }
    texts
}

#[cfg(feature = "cache")]
fn stored(dir: &std::path::Path) -> Vec<String> {
    let mut texts = Vec::new();
    for entry in std::fs::read_dir(dir).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            texts.extend(stored(&path));
        } else {
            texts.push(String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned());
        }
    }
    texts
}

fn hops(ways: usize) -> impl Strategy<Value = Vec<(usize, usize)>> {
    prop::collection::vec((0..ways, 0..PLACES.len()), 1..4)
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(14), failure_persistence: None, max_shrink_iters: 30, ..Config::default() })]

    #[test]
    fn no_route_through_a_model_shows_a_secret(start in 0..SECRETS.len(), hops in hops(5)) {
        struct Stops;
        #[rules(cacheable)]
        impl Stops {
            #[model]
            fn s0(_: &mut Dsl<Stop>) {}
            #[model]
            fn s1(_: &mut Dsl<Open>) {}
            #[model]
            fn s2(_: &mut Dsl<Open>) {}
            #[model]
            fn s3(_: &mut Dsl<Open>) {}
        }

        let mut model = Model::new(Scope::global());
        #[cfg(feature = "cache")]
        let cache = tempfile::tempdir().unwrap();
        #[cfg(feature = "cache")]
        model.cache(cache.path());
        model.apply(Stops).unwrap();
        model.load(Source::toml(format!("[s0]\n{}", secrets()))).unwrap();
        let mut from = SECRETS[start];
        let mut paths = vec!["s0".to_owned()];
        for (position, (way, place)) in hops.into_iter().enumerate() {
            let target = format!("s{}", position + 1);
            let (to, read_at) = PLACES[place];
            carry(&mut model, way, (&format!("s{position}"), from), (&target, to));
            paths.extend([format!("{target}.{read_at}"), target]);
            from = read_at;
        }
        for text in outputs(&model, &paths) {
            assert_lacks(text, MARKER);
        }
        #[cfg(feature = "cache")]
        for text in stored(cache.path()) {
            assert_lacks(text, MARKER);
        }
    }

    #[test]
    fn no_route_through_a_node_shows_a_secret(start in 0..SECRETS.len(), hops in hops(18)) {
        let mut stop = node::<Stop>();
        stop.load(Source::toml(secrets())).unwrap();
        let mut texts = Vec::new();
        let mut from = SECRETS[start];
        let mut provider =
            if from == "token" { stop.token.provider() } else { stop.open.lazy_login.map(|login| login.key) };
        for (way, place) in hops {
            let (to, read_at) = PLACES[place];
            let written = match way {
                16 => stop.load(expanding(&format!("{to} = '${{{from}}}'"))),
                17 => stop.load(expanding(&format!("{to} = 'x${{{from}}}'"))),
                _ => {
                    provider = combined(provider, way);
                    stop.set(to, provider.clone())
                }
            };
            if written.is_ok() {
                from = read_at;
            }
            texts.extend([shown(written), stop.report().to_string(), shown(stop.export()), format!("{stop:?}")]);
        }
        let closed = stop.close();
        if let Ok(closed) = &closed {
            texts.push(shown(Closed::export(closed)));
            texts.push(format!("{:?}", (&closed.open.lazy, &closed.open.lazy_list, &closed.open.lazy_map)));
        }
        texts.push(shown(closed));
        for text in texts {
            assert_lacks(text, MARKER);
        }
    }
}

#[test]
fn the_name_of_an_argument_does_not_show_a_secret_key_in_a_report() {
    let mut model = Model::new(Scope::global());
    model.create::<Stop>("stop", |_| {}).unwrap();
    model.load(Source::args([format!("stop.codes.{MARKER}=1")])).unwrap();
    assert_lacks(model.report().unwrap(), MARKER);
    assert_lacks(model.explain("stop.codes").unwrap(), MARKER);
}

#[test]
fn many_errors_beside_many_secrets_are_all_masked() {
    const COUNT: usize = 2000;
    let mut model = Model::new(Scope::global());
    model.create::<ModelMap<Login>>("logins", |_| {}).unwrap();
    let block = model! {
        readers(ModelMap<Login>) {
            all { Err($("logins", ModelMap<Login>).get("n7").unwrap().key.clone()) }
        }
    };
    model.apply(block).unwrap();
    let entry =
        |number| format!("logins.n{number}.key = '{MARKER}{number}'\nreaders.n{number} = {{}}\n");
    model.load(Source::toml((0..COUNT).map(entry).collect::<String>())).unwrap();
    let error = model.close_all().unwrap_err();
    assert_has(&error, &["`readers.n0`: <secret>"]);
    assert_lacks(error, MARKER);
}

#[test]
fn no_problem_names_a_variable_or_an_argument_that_spells_a_secret_key() {
    let sources = |argument: &str, prefix: &str| {
        let variable =
            |separator: &str, value| (format!("{prefix}_CODES{separator}{MARKER}"), value);
        [
            Source::args([format!("{argument}codes.{MARKER}=x")]),
            Source::args([format!("{argument}codes.{MARKER}=010")]),
            Source::env_from("APP", [variable("_", "x")]),
            Source::env_from("APP", [variable("_", "010")]),
            Source::env_from("APP", [variable("_", "1"), variable("__", "2")]),
        ]
    };
    let mut texts = Vec::new();
    for source in sources("", "APP") {
        let mut stop = node::<Stop>();
        texts.push(shown(stop.load(source)) + &render_warnings(stop.warnings()));
    }
    for source in sources("stop.", "APP_STOP") {
        let mut model = Model::new(Scope::global());
        model.create::<Stop>("stop", |_| {}).unwrap();
        model.load(source).unwrap();
        texts.push(shown(model.close_all()) + &render_warnings(&model.warnings()));
    }
    for text in texts {
        assert_has(&text, &["codes.\"<secret>\""]);
        assert_lacks(text.to_uppercase(), MARKER);
    }
    let error = node::<Stop>().load(Source::env_from("APP", [("APP_NUMBER", "x")])).unwrap_err();
    assert_has(error, &["APP_NUMBER"]);
}
