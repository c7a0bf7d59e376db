//! What is written loads back.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Map, Value};
use indexmap::IndexMap;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::fixtures::*;

pub const FORMATS: [Format; 3] = [Format::Toml, Format::Json, Format::Yaml];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn text() -> impl Strategy<Value = String> {
    const AWKWARD: &[&str] = &[
        "",
        " ",
        "no",
        "Null",
        "~",
        "1.10",
        "0x1F",
        "1e3",
        "12:30",
        "2001-01-02",
        "<<",
        "a.b",
        "a: b",
        "a #b",
        "- a",
        "*a",
        "${a}",
        "a\nb\n",
        "\r\n",
        "'\"\\",
        "\u{0}\u{7f}\u{85}\u{2028}\u{feff}\u{ffff}",
        "---",
        "é 😀",
        "a  b",
    ];
    prop_oneof![
        select(AWKWARD).prop_map(String::from),
        "[a-c]{1,2}",
        prop::collection::vec(any::<char>(), 0..5).prop_map(String::from_iter)
    ]
}

fn float() -> impl Strategy<Value = f64> {
    any::<f64>().prop_filter("finite", |float| float.is_finite())
}

pub fn value() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        any::<bool>().prop_map(Value::from),
        any::<i8>().prop_map(Value::from),
        any::<i128>().prop_map(Value::from),
        float().prop_map(Value::from),
        text().prop_map(Value::from)
    ];
    scalar.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), table(inner)]
    })
}

fn table(values: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    prop::collection::vec((text(), values), 0..4).prop_map(|entries| Map::from_iter(entries).into())
}

#[derive(Clone, Debug, PartialEq, Managed)]
enum Packing {
    #[managed(default)]
    Tar,
    Zip {
        level: u8,
    },
}

#[derive(Clone, Debug, PartialEq, Managed)]
struct Mirror {
    url: String,
    weight: Option<u8>,
}

#[derive(Debug, PartialEq, Managed)]
struct Release {
    title: String,
    size: u64,
    ratio: f64,
    timeout: Duration,
    #[managed(default = "/srv/out")]
    dir: PathBuf,
    #[managed(default = "socks")]
    proxy: Option<String>,
    packing: Packing,
    fallback: Option<Mirror>,
    #[managed(default = ["linux"])]
    targets: BTreeSet<String>,
    #[managed(append, default = ["core"])]
    plugins: Vec<String>,
    labels: IndexMap<String, String>,
    mirrors: Vec<Mirror>,
}

prop_compose! {
    fn mirror()(url in text(), weight in any::<Option<u8>>()) -> Mirror {
        Mirror { url, weight }
    }
}

prop_compose! {
    fn release()(
        (title, size, ratio, nanos) in (text(), any::<u64>(), float(), any::<u64>()),
        dir in "[a-z é%#~]{1,6}",
        proxy in prop::option::of(text()),
        level in any::<Option<u8>>(),
        fallback in prop::option::of(mirror()),
        targets in prop::collection::btree_set(text(), 0..3),
        plugins in prop::collection::vec(text(), 0..3),
        labels in prop::collection::vec((text(), text()), 0..3),
        mirrors in prop::collection::vec(mirror(), 0..3),
    ) -> Release {
        Release {
            title, size, ratio, proxy, fallback, targets, mirrors,
            timeout: Duration::from_nanos(nanos),
            dir: std::path::absolute("/srv").unwrap().join(dir),
            packing: level.map_or(Packing::Tar, |level| Packing::Zip { level }),
            plugins: ["core".to_owned()].into_iter().chain(plugins).collect(),
            labels: labels.into_iter().collect(),
        }
    }
}

/// The keys of every table, in order, since equality leaves order out.
fn keys(value: &Value) -> Vec<String> {
    let entries = value
        .as_map()
        .into_iter()
        .flatten()
        .flat_map(|(key, part)| [vec![key.clone()], keys(part)]);
    entries.chain(value.as_list().unwrap_or_default().iter().map(keys)).flatten().collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_table_loads_back_in_order(value in table(value())) {
        for format in FORMATS {
            let written = format.write(&value).unwrap();
            let loaded = parse(Source::text(format, &written));
            prop_assert_eq!(&loaded, &value, "{}", written);
            prop_assert_eq!(keys(&loaded), keys(&value), "{}", written);
        }
        prop_assert!(serde_json::from_str::<serde_json::Value>(&Format::Json.write(&value).unwrap()).is_ok());
        prop_assert!(toml::de::DeTable::parse(&Format::Toml.write(&value).unwrap()).is_ok());
    }

    #[test]
    fn any_node_loads_back_equal(release in release()) {
        let original = Node::with_value(Scope::global(), release).unwrap();
        let export = original.export().unwrap();
        for format in FORMATS {
            let written = format.write(&export).unwrap();
            prop_assert_eq!(&*load::<Release>([Source::text(format, &written)]), &*original, "{}", written);
        }
        prop_assert_eq!(&*load::<Release>([Source::value(export)]), &*original);
    }
}

#[test]
fn yaml_quotes_what_either_version_would_misread() {
    for word in [
        "no",
        "Off",
        "y",
        "NULL",
        "~",
        "1.10",
        "1_000",
        "0777",
        "12:30",
        "2001-01-02",
        ".inf",
        "<<",
        "=",
    ] {
        let written = Format::Yaml.write(&Map::from_iter([(word, word)]).into()).unwrap();
        assert_eq!(written, format!("\"{word}\": \"{word}\"\n"));
    }
    assert_eq!(Format::Yaml.write(&[1e21, 1e-7].into()).unwrap(), "- 1.0e+21\n- 1.0e-7\n");
}

#[test]
fn a_very_long_key_loads_back() {
    let value =
        Value::from(Map::from_iter([("list", [Map::from_iter([("k".repeat(2000), [1, 2])])])]));
    for format in FORMATS {
        assert_eq!(parse(Source::text(format, format.write(&value).unwrap())), value);
    }
}

#[test]
fn what_a_format_cannot_express_is_an_error_with_its_path() {
    let list = Value::from([Value::Null, f64::INFINITY.into()]);
    let value = Value::from(Map::from_iter([("a.b", list), ("c", Value::Null)]));
    let refused = |format: Format| {
        format
            .write(&value)
            .unwrap_err()
            .problems()
            .iter()
            .map(|problem| problem.path().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(refused(Format::Toml), ["\"a.b\"[0]", "c"]);
    assert_eq!(refused(Format::Json), ["\"a.b\"[1]"]);
    assert_eq!(parse(Source::yaml(Format::Yaml.write(&value).unwrap())), value);
    assert_eq!(only(&Format::Toml.write(&1.into()).unwrap_err()).kind(), ProblemKind::Unsupported);
}

#[cfg(unix)]
#[test]
fn a_path_that_is_not_utf8_is_an_error() {
    use std::os::unix::ffi::OsStrExt;

    let path = PathBuf::from(std::ffi::OsStr::from_bytes(b"/caf\xE9"));
    for format in FORMATS {
        assert_eq!(
            only(&format.write(&Map::from_iter([("dir", &path)]).into()).unwrap_err()).path(),
            "dir"
        );
    }
}
