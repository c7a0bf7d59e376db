//! Any sequence of edits gives a `Property` the same value as a plain field.

#![cfg(feature = "toml")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Blank, Element, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Managed)]
#[managed(tag = "type")]
enum Store {
    #[managed(default)]
    Disk {
        retries: u8,
    },
    Cloud {
        retries: u8,
        zones: Vec<String>,
    },
}

#[derive(Clone, Managed)]
struct Peer {
    port: u16,
    #[managed(secret)]
    token: String,
}

#[derive(Clone, Managed)]
#[enhance(coerce, extensible)]
struct Options {
    level: u8,
    dir: Option<PathBuf>,
    #[managed(default = ["a", "b"])]
    flags: Vec<String>,
    unique: BTreeSet<u8>,
    store: Store,
    peers: BTreeMap<String, Peer>,
    inner: Property<Vec<u8>>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Plain {
    #[managed(default = Empty)]
    options: Options,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Lazy {
    #[managed(default = Empty)]
    options: Property<Options>,
}

const EDITS: &[&str] = &[
    "level=1",
    "level=loud",
    "dir=out",
    "dir=",
    "flags+=c",
    "flags-=a",
    "flags=x,y",
    "flags[1]=z",
    "unique+=3",
    "unique-=3",
    "store.type=cloud",
    "store.type=disk",
    "store.retries=9",
    "store.zones+=eu",
    "peers.a.port=1",
    "peers.b.token=hunter2",
    "peers-=a",
    "ext.note=hi",
    "inner+=1",
    "inner-=1",
    "nothing=1",
];

fn arguments(prefix: &str, edits: &[&str]) -> Source {
    Source::args(edits.iter().map(|edit| format!("{prefix}options.{edit}")))
}

/// After each load: whether it succeeded, the value and the overrides, and whether the report shows the secret.
fn on_node<T: Managed + Blank>(loads: &[Vec<&str>]) -> Vec<(bool, [Value; 2], bool)> {
    let mut node = Node::<T>::new(Scope::project("/app"));
    let mut outcomes = Vec::new();
    for edits in loads {
        let is_loaded = node.load(arguments("", edits)).is_ok();
        let is_leaked = node.report().to_string().contains("hunter2");
        let values = [node.get("options"), node.export_overrides()].map(Result::unwrap);
        outcomes.push((is_loaded, values, is_leaked));
    }
    outcomes
}

/// The value and the user's overrides.
fn on_model<T: Managed + Blank + Element>(loads: &[Vec<&str>]) -> Option<(Value, Value)> {
    let mut model = Model::new(Scope::project("/app"));
    model.create::<T>("app", |_| {}).unwrap();
    for edits in loads {
        model.load(arguments("app.", edits)).ok()?;
    }
    Some((model.value("app.options").ok()?, model.export_overrides().ok()?))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn edits_and_their_undoing_agree(
        loads in prop::collection::vec(prop::collection::vec(prop::sample::select(EDITS), 1..4), 1..5),
    ) {
        prop_assert_eq!(on_node::<Lazy>(&loads), on_node::<Plain>(&loads));
        prop_assert_eq!(on_model::<Lazy>(&loads), on_model::<Plain>(&loads));
    }
}
