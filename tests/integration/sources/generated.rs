//! Properties that must hold for any value of some deliberately awkward types.

use std::collections::{BTreeMap, BTreeSet};

use enhance::Value;
use enhance::config::Format;
use enhance::prelude::*;
use indexmap::IndexMap;
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest::{option, sample};

use super::fixtures::{load, node};
use super::targets::model_of;

type Counts = BTreeMap<String, u8>;

fn counts() -> Counts {
    [("X-Team".into(), 1)].into()
}

#[derive(Clone, Debug, PartialEq, Managed)]
struct Db {
    name: u8,
    pool_size: u8,
    #[managed(default = counts())]
    pool: Counts,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(tag = "type")]
enum Sink {
    #[managed(default)]
    Off,
    Http {
        #[managed(default = counts())]
        headers: Counts,
        retry_count: u8,
    },
    Table(Db),
}

#[derive(Clone, Debug, PartialEq, Managed)]
enum Route {
    #[managed(default)]
    Direct,
    Weights(Counts),
    Via {
        hops: Vec<u8>,
    },
}

#[derive(Clone, Debug, PartialEq, Managed)]
struct Extra {
    #[managed(default = 7)]
    limit: Option<u8>,
    #[managed(flatten, default = counts())]
    rest: Counts,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(rename_all = "camelCase")]
struct Awkward {
    db: Db,
    db_name: u8,
    db_pool: Option<Db>,
    sink: Sink,
    sink_type: u8,
    #[managed(default = Route::Weights(counts()))]
    route: Route,
    #[managed(default = [("html", counts())])]
    out: BTreeMap<String, Counts>,
    out_html: u8,
    peers: Vec<Db>,
    by_name: BTreeMap<String, Sink>,
    #[managed(append, default = [1])]
    levels: Vec<u8>,
    ids: BTreeSet<u8>,
    extra: Extra,
}

fn keys() -> impl Strategy<Value = String> {
    let keys = ["X-Team", "html", "html-pdf", "maxAge", "a.b", "/api", "größe", "7", "two words"];
    sample::select(keys.to_vec()).prop_map(str::to_owned)
}

fn any_counts() -> impl Strategy<Value = Counts> {
    btree_map(keys(), 0..9_u8, 0..4)
}

fn any_db() -> impl Strategy<Value = Db> {
    (0..9_u8, 0..9_u8, any_counts()).prop_map(|(name, pool_size, pool)| Db {
        name,
        pool_size,
        pool,
    })
}

fn any_sink() -> impl Strategy<Value = Sink> {
    prop_oneof![
        Just(Sink::Off),
        (any_counts(), 0..9_u8)
            .prop_map(|(headers, retry_count)| Sink::Http { headers, retry_count }),
        any_db().prop_map(Sink::Table),
    ]
}

fn any_awkward() -> impl Strategy<Value = Awkward> {
    let route = prop_oneof![
        Just(Route::Direct),
        any_counts().prop_map(Route::Weights),
        vec(0..9_u8, 0..3).prop_map(|hops| Route::Via { hops }),
    ];
    let extra = (option::of(0..9_u8), any_counts()).prop_map(|(limit, rest)| Extra { limit, rest });
    let tables = (any_db(), option::of(any_db()), any_sink(), route, extra);
    let collections = (
        btree_map(keys(), any_counts(), 0..4),
        vec(any_db(), 0..3),
        btree_map(keys(), any_sink(), 0..3),
        vec(0..9_u8, 0..3),
        btree_set(0..9_u8, 0..3),
    );
    (tables, collections, 0..9_u8).prop_map(|(tables, collections, number)| {
        let (db, db_pool, sink, route, extra) = tables;
        let (out, peers, by_name, levels, ids) = collections;
        Awkward {
            db,
            db_name: number,
            db_pool,
            sink,
            sink_type: number,
            route,
            out,
            out_html: number,
            peers,
            by_name,
            levels,
            ids,
            extra,
        }
    })
}

fn check<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&values, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn node_of(value: Awkward) -> Node<Awkward> {
    Node::with_value(Scope::global(), value).unwrap()
}

fn model_with(settings: Value) -> Model {
    let mut model = model_of::<Awkward>();
    model.load(Source::value(IndexMap::from([("app".to_owned(), settings)]))).unwrap();
    model
}

#[test]
fn an_export_loads_back_equal() {
    check(64, (any_awkward(), any::<u16>()), |(value, chosen)| {
        // Some properties are written whole, and the others keep their defaults or lose one key.
        let mut original = node::<Awkward>();
        let Awkward { db, sink, route, out, levels, extra, .. } = value.clone();
        let is_chosen = |bit: u16| chosen >> bit & 1 == 1;
        let outcomes = [
            if is_chosen(0) {
                original.set("db", db)
            } else {
                original.remove("db.pool", "X-Team")
            },
            if is_chosen(1) { original.set("sink", sink) } else { original.set("sink", "http") },
            if is_chosen(2) {
                original.set("route", route)
            } else {
                original.remove("route.weights", "X-Team")
            },
            if is_chosen(3) { original.set("out", out) } else { original.set("out.html", Empty) },
            if is_chosen(4) {
                original.set("levels", levels)
            } else {
                original.add("levels", levels)
            },
            if is_chosen(5) {
                original.set("extra", extra)
            } else {
                original.set("extra.limit", Empty)
            },
        ];
        outcomes.into_iter().for_each(Result::unwrap);
        for original in [original, node_of(value)] {
            for export in [original.export().unwrap(), original.export_overrides().unwrap()] {
                for format in [Format::Json, Format::Yaml] {
                    let text = format.write(&export).unwrap();
                    assert_eq!(
                        *load::<Awkward>([Source::text(format, &text)]),
                        *original,
                        "{text}"
                    );
                }
                let model = model_with(export);
                for export in [model.export().unwrap(), model.export_overrides().unwrap()] {
                    let mut copy = model_of::<Awkward>();
                    copy.load(Source::value(export.clone())).unwrap();
                    assert_eq!(*copy.get::<Awkward>("app").unwrap(), *original, "{export}");
                }
            }
        }
    });
}

#[cfg(feature = "docs")]
mod variables {
    use enhance::docs::Reference;

    use super::*;

    /// A path to a number, and the words of its segments.
    struct Leaf {
        path: String,
        words: Vec<String>,
    }

    fn leaves(value: &Value, path: &str, words: &[String], found: &mut Vec<Leaf>) {
        let mut enter = |part: &Value, path: String, word: String| {
            leaves(part, &path, &[words, &[word]].concat(), found);
        };
        match value {
            Value::Map(table) => {
                for (key, part) in
                    table.iter().filter(|(key, _)| !["$replace", "ids"].contains(&key.as_str()))
                {
                    let dot = if path.is_empty() { "" } else { "." };
                    enter(part, format!("{path}{dot}\"{key}\""), in_capitals(key));
                }
            }
            Value::List(elements) => {
                for (position, element) in elements.iter().enumerate() {
                    enter(element, format!("{path}[{position}]"), position.to_string());
                }
            }
            Value::Number(_) => found.push(Leaf { path: path.to_owned(), words: words.to_vec() }),
            _ => {}
        }
    }

    fn in_capitals(key: &str) -> String {
        let spell = |c: char| match c {
            'A'..='Z' if !key.contains('-') => format!("_{c}"),
            _ if c.is_alphanumeric() => c.to_uppercase().to_string(),
            _ => "_".to_owned(),
        };
        key.chars().map(spell).collect()
    }

    /// The reference's `pattern` with the keys and positions of a leaf, if it is for that leaf. A
    /// pattern for a list or a map has the name of the collection, which the rest continues.
    fn filled(pattern: &str, words: &[String]) -> Option<String> {
        let Some((word, later)) = words.split_first() else {
            return pattern.is_empty().then(String::new);
        };
        let is_position = word.parse::<usize>().is_ok();
        let rest = [word.as_str(), "<KEY>"]
            .into_iter()
            .chain(is_position.then_some("0"))
            .find_map(|spelled| pattern.strip_prefix(spelled))?;
        let next = rest.trim_start_matches('_');
        if rest.is_empty() && later.len() == 1 && later[0].parse::<usize>().is_ok() {
            return Some(format!("{word}_{}", later[0]));
        }
        Some(format!("{word}{}{}", &rest[..rest.len() - next.len()], filled(next, later)?))
    }

    fn patterns(reference: &str) -> BTreeSet<&str> {
        let words = reference.split(['`', ' ', '\n']);
        words.filter_map(|word| Some(word.strip_prefix("X_")?.split_once('=')?.0)).collect()
    }

    #[test]
    fn every_leaf_is_reached_by_a_variable_that_the_reference_shows() {
        let for_node = Reference::of::<Awkward>().env_prefix("x").markdown();
        let for_model =
            Reference::of_model(&model_of::<Awkward>()).unwrap().env_prefix("x").markdown();
        let shown = [patterns(&for_node), patterns(&for_model)];
        check(12, any_awkward(), |value| {
            let export = node_of(value.clone()).export().unwrap();
            let mut found = Vec::new();
            leaves(&export, "", &[], &mut found);
            for Leaf { path, words } in found {
                let mut expected = node_of(value.clone());
                expected.set(&path, 99).unwrap();
                let variables = |patterns: &BTreeSet<&str>, words: &[String]| -> Vec<Source> {
                    let names: Vec<_> =
                        patterns.iter().filter_map(|pattern| filled(pattern, words)).collect();
                    names
                        .iter()
                        .map(|name| Source::env_from("x", [(format!("X_{name}"), "99")]))
                        .collect()
                };
                let works_on_node = |source: Source| {
                    let mut node = node_of(value.clone());
                    node.load(source).is_ok() && *node == *expected
                };
                let works_on_model = |source: Source| {
                    let mut model = model_with(export.clone());
                    model.load(source).is_ok()
                        && model.get::<Awkward>("app").is_ok_and(|app| *app == *expected)
                };
                assert!(
                    variables(&shown[0], &words).into_iter().any(works_on_node),
                    "{path}: {:?}",
                    shown[0]
                );
                let words = [&["APP".to_owned()], &words[..]].concat();
                assert!(
                    variables(&shown[1], &words).into_iter().any(works_on_model),
                    "{path}: {:?}",
                    shown[1]
                );
            }
        });
    }
}
