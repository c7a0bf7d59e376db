//! What a refused write leaves behind.

use std::collections::{BTreeMap, BTreeSet};

use enhance::Value;
use indexmap::IndexMap;
use proptest::prelude::{ProptestConfig, prop_assert_eq, proptest};
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::*;

#[derive(Clone, Debug, PartialEq, Managed)]
enum Target {
    #[managed(default)]
    Local,
    Remote {
        host: String,
        port: u16,
    },
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(retired("old"))]
struct Release {
    archive: Archive,
    spare: Option<Compression>,
    key: PathBuf,
    #[managed(append)]
    tags: Vec<String>,
    #[managed(append)]
    ids: BTreeSet<u8>,
    steps: IndexMap<String, Compression>,
    limits: BTreeMap<String, u8>,
    target: Target,
    free: Value,
}

/// Lines that load, alone or together, and the path that each writes.
const GOOD: [(&str, &str); 14] = [
    ("archive.retries", "9"),
    ("archive.sources", "['a', 'b']"),
    ("archive.compression.threads", "2"),
    ("spare.level", "1"),
    ("key", "'k.asc'"),
    ("tags", "['t']"),
    ("ids", "[1, 2]"),
    ("steps.zip.level", "2"),
    ("steps.mail", "{}"),
    ("limits.cpu", "4"),
    ("target.remote.host", "'h'"),
    ("free.a.b", "1"),
    ("free.c", "[2]"),
    ("old", "true"),
];

const BAD: [&str; 7] = [
    "archive.format = 'rar'",
    "spare.threads = -1",
    "steps.zip.threads = 'x'",
    "steps.new.levl = 1",
    "limits.disk = 256",
    "target.remote.port = 1.5",
    "typo = 1",
];

fn lines(entries: &[(&str, &str)]) -> Vec<String> {
    entries.iter().map(|(path, value)| format!("{path} = {value}")).collect()
}

/// All that a user can see of a node, in a form that also compares order.
fn snapshot(release: &Node<Release>) -> String {
    let origins = GOOD.map(|(path, _)| release.origin(path));
    format!("{:?}\n{:?}\n{origins:?}\n{:?}", **release, release.export(), release.warnings())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_failed_load_changes_nothing(
        first in subsequence(&GOOD[..], 0..=GOOD.len()),
        second in subsequence(&GOOD[..], 0..=GOOD.len()),
        bad in select(&BAD[..]),
        position in 0..=GOOD.len(),
    ) {
        let mut release = loaded::<Release>(&lines(&first).join("\n"));
        let before = snapshot(&release);
        let mut second = lines(&second);
        second.insert(position.min(second.len()), bad.to_owned());
        let error = release.load(Source::toml(second.join("\n\n").replace('2', "3"))).unwrap_err();
        prop_assert_eq!(error.problems().len(), 1, "{}", error);
        prop_assert_eq!(snapshot(&release), before);
    }
}

#[test]
fn the_other_writes_of_a_block_stand() {
    let mut archive = node::<Archive>();
    let result = archive.configure(|a| {
        a.retries(4).retries("x").sources("a").sources(["b", ""]).format("tar-gz");
    });
    assert_eq!(result.unwrap_err().problems().len(), 2);
    assert_eq!((archive.retries, &archive.format), (4, &Packing::TarGz));
    assert_eq!(archive.sources, [in_project("a")]);
}

#[test]
fn a_refused_write_leaves_no_trace_of_its_way_there() {
    let mut release = loaded::<Release>("limits.cpu = 1");
    let before = snapshot(&release);
    for path in ["spare.level", "steps.zip.level", "target.remote.port", "limits.disk"] {
        assert_fails(release.set(path, -1), &[&format!("invalid-value {path}")]);
    }
    release.set("limits", [("a", 1), ("b", -1)]).unwrap_err();
    release.add("limits", [("cpu", 2), ("b", -1)]).unwrap_err();
    release
        .set(
            "archive.compression",
            [("level", 1), ("threads", -1)].into_iter().collect::<enhance::Map>(),
        )
        .unwrap_err();
    assert_eq!(snapshot(&release), before);
}

#[test]
fn a_failed_load_takes_back_many_additions_around_a_replacement() {
    let mut release = loaded::<Release>("tags = ['a']\nids = [1, 2]");
    let additions =
        |from: u8| (from..from + 50).flat_map(|n| [format!("ids+={n}"), format!("tags+={n}")]);
    let writes = additions(0).chain(["ids=2,7".to_owned()]).chain(additions(5));
    assert!(release.load(Source::args(writes.chain(["ids+=x".to_owned()]))).is_err());
    assert_eq!(release.ids, BTreeSet::from([1, 2]));
    assert_eq!(release.tags, ["a"]);
}
