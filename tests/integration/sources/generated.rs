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
