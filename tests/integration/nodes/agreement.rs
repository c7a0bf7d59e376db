//! Setting by name and typed setters take short cuts for scalars. They must behave exactly like the
//! general routine that sources use.

use std::time::Duration;

use enhance::prelude::*;
use enhance::{Result, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Packing, node};

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Outer {
    #[managed(default = 3)]
    count: u8,
    ratio: f64,
    name: String,
    is_on: bool,
    #[managed(default = "1s")]
    pause: Duration,
    limit: Option<u16>,
    packing: Packing,
    #[managed(alias = "old")]
    renamed: u8,
    #[managed(incubating)]
    unstable: u8,
    #[managed(read_only)]
    fixed: u8,
    #[managed(secret)]
    token: String,
    #[managed(rename = "log.level")]
    log_level: u8,
    strict: Strict,
    optional: Option<Strict>,
    #[managed(flatten)]
    extra: Extra,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance]
struct Strict {
    count: u8,
    name: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Managed)]
struct Extra {
    depth: i8,
}

/// Each path as `set` takes it, and as the keys of nested tables.
const PATHS: &[(&str, &[&str])] = &[
    ("count", &["count"]),
    ("ratio", &["ratio"]),
    ("name", &["name"]),
    ("is_on", &["is_on"]),
    ("is-on", &["is-on"]),
    ("pause", &["pause"]),
    ("limit", &["limit"]),
    ("packing", &["packing"]),
    ("renamed", &["renamed"]),
    ("old", &["old"]),
    ("unstable", &["unstable"]),
    ("fixed", &["fixed"]),
    ("token", &["token"]),
    ("log.level", &["log", "level"]),
    ("\"log.level\"", &["log.level"]),
    ("strict", &["strict"]),
    ("strict.count", &["strict", "count"]),
    ("strict.name", &["strict", "name"]),
    ("optional.count", &["optional", "count"]),
    ("optional.name", &["optional", "name"]),
    ("depth", &["depth"]),
    ("extra.depth", &["extra", "depth"]),
];

#[derive(Clone, Debug)]
enum Scalar {
    Integer(i64),
    Float(f64),
    Bool(bool),
    Text(&'static str),
}

/// Runs `$body` with the scalar's own Rust type, since that is what selects a short cut.
macro_rules! with_typed {
    ($scalar:expr, |$value:ident| $body:expr) => {
        match *$scalar {
            Scalar::Integer($value) => $body,
            Scalar::Float($value) => $body,
            Scalar::Bool($value) => $body,
            Scalar::Text($value) => $body,
        }
    };
}

fn scalars() -> impl Strategy<Value = Scalar> {
    let texts = ["", "7", "300", "-1", "1.5", "true", "2s", "tar-gz", "TarGz", "word"];
    prop_oneof![
        (-200_i64..400).prop_map(Scalar::Integer),
        proptest::sample::select(vec![0.5, 2.0, -1.0, 1e10]).prop_map(Scalar::Float),
        any::<bool>().prop_map(Scalar::Bool),
        proptest::sample::select(texts.to_vec()).prop_map(Scalar::Text),
    ]
}

fn load(node: &mut Node<Outer>, keys: &[&str], scalar: &Scalar) -> Result<()> {
    let mut value = with_typed!(scalar, |typed| Value::from(typed));
    for key in keys.iter().rev() {
        value = Value::Map([(*key, value)].into_iter().collect());
    }
    node.load(Source::value(value))
}

fn problem_kinds(result: Result<()>) -> Vec<ProblemKind> {
    result.err().map_or_else(Vec::new, |error| error.problems().iter().map(Problem::kind).collect())
}

/// The value, and which of its scalars have an origin. A table has an origin only if it was written
/// as a table, which a source does and a path does not.
fn observe(node: &Node<Outer>) -> (Outer, Vec<bool>) {
    let scalars = PATHS.iter().filter(|(path, _)| *path != "strict");
    let has_origin = scalars.map(|(path, _)| node.origin(path).is_some()).collect();
    ((**node).clone(), has_origin)
}

/// Only compared after a write that succeeded, because a failed load also undoes its warnings.
fn warns_about(node: &Node<Outer>, path: &str) -> bool {
    node.warnings().iter().any(|warning| warning.path() == path)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn setting_by_name_agrees_with_loading(
        writes in proptest::collection::vec((proptest::sample::select(PATHS), scalars()), 1..12),
    ) {
        let mut by_name = node::<Outer>();
        let mut loaded = node::<Outer>();
        for ((path, keys), scalar) in &writes {
            let set = with_typed!(scalar, |typed| by_name.set(path, typed));
            let succeeded = set.is_ok();
            prop_assert_eq!(problem_kinds(set), problem_kinds(load(&mut loaded, keys, scalar)));
            prop_assert_eq!(observe(&by_name), observe(&loaded));
            if succeeded {
                prop_assert_eq!(warns_about(&by_name, path), warns_about(&loaded, path));
            }
        }
    }

    #[test]
    fn setting_through_a_handle_agrees_with_loading(
        writes in proptest::collection::vec((proptest::sample::select(PATHS), scalars()), 1..12),
    ) {
        let mut by_handle = node::<Outer>();
        let mut loaded = node::<Outer>();
        for ((path, keys), scalar) in &writes {
            let set = by_handle.configure(|outer| {
                with_typed!(scalar, |typed| outer.set(path, typed));
            });
            let succeeded = set.is_ok();
            prop_assert_eq!(problem_kinds(set), problem_kinds(load(&mut loaded, keys, scalar)));
            prop_assert_eq!(observe(&by_handle), observe(&loaded));
            if succeeded {
                prop_assert_eq!(warns_about(&by_handle, path), warns_about(&loaded, path));
            }
        }
    }

    #[test]
    fn typed_setters_agree_with_loading(
        writes in proptest::collection::vec((0..4, any::<u8>()), 1..12),
    ) {
        let mut typed = node::<Outer>();
        let mut loaded = node::<Outer>();
        for (property, number) in writes {
            let set = typed.configure(|outer| {
                match property {
                    0 => outer.set_count(number),
                    1 => outer.set_limit(u16::from(number)),
                    2 => outer.set_name(number),
                    _ => outer.set_renamed(number.to_string()),
                };
            });
            let key = ["count", "limit", "name", "renamed"][property as usize];
            let general = load(&mut loaded, &[key], &Scalar::Integer(number.into()));
            prop_assert_eq!(problem_kinds(set), problem_kinds(general));
            prop_assert_eq!(observe(&typed), observe(&loaded));
        }
    }
}

#[test]
fn a_path_gives_no_origin_to_the_table_that_it_passes_through() {
    // The quotes send the second path through the general routine.
    for path in ["strict.count", "\"strict\".count"] {
        let mut outer = node::<Outer>();
        outer.set(path, 1).unwrap();
        assert!(outer.origin("strict.count").is_some());
        assert!(outer.origin("strict").is_none(), "{path}");
    }
}
