//! `range` and `length`.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU8;
use std::time::Duration;

use enhance::prelude::*;
use enhance::{Blank, Error, Result};

const MOST_SLOTS: u64 = 5_000_000_000;

#[derive(Debug, Managed)]
struct Port(u16);

#[derive(Clone, Debug, Managed)]
#[enhance(setters)]
struct Gzip {
    #[managed(default = 6, range = 0..=9)]
    level: u8,
}

#[derive(Debug, Managed)]
enum Pace {
    #[managed(default)]
    Free,
    Every(#[managed(range = "1s"..)] Duration),
    Burst {
        #[managed(default = 2, range = 2..)]
        size: u8,
    },
}

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Tuning {
    #[managed(range = -5..5)]
    offset: i8,
    #[managed(range = ..=MOST_SLOTS)]
    slots: u64,
    #[managed(range = ..u128::MAX)]
    huge: u128,
    #[managed(range = 0..1)]
    ratio: f64,
    #[managed(range = 0.1..=0.3)]
    narrow: Option<f32>,
    #[managed(range = "500ms"..="1h 30m")]
    timeout: Option<Duration>,
    #[managed(range = ..Duration::from_secs(2))]
    pause: Duration,
    #[managed(range = ..=4)]
    jobs: Option<NonZeroU8>,
    #[managed(range = 1024..)]
    port: Option<Port>,
    #[managed(range = 1..=3)]
    lazy: Property<u8>,
    #[managed(range = 1..=3, length = ..=2)]
    steps: Vec<u8>,
    #[managed(range = 1..=3, length = ..2)]
    weights: BTreeMap<String, u8>,
    #[managed(length = 2..=3)]
    code: Option<String>,
    #[managed(length = 1..)]
    tags: Property<BTreeSet<String>>,
    #[managed(secret, length = 8..)]
    token: Option<String>,
    #[managed(flatten)]
    gzip: Gzip,
    list: Vec<Gzip>,
    map: BTreeMap<String, Gzip>,
    held: Property<Gzip>,
    pace: Pace,
}

fn finish<T: Managed + Blank>(source: Source) -> Result<T> {
    let mut node = Node::<T>::new(Scope::global());
    node.load(source)?;
    node.finish()
}

fn model() -> Model {
    let mut model = Model::new(Scope::global());
    model.create::<Tuning>("tuning", |_| {}).unwrap();
    model
}

#[track_caller]
fn only(error: Error) -> Problem {
    let [problem] = error.problems() else { panic!("{error}") };
    problem.clone()
}

#[test]
fn the_ends_are_allowed_and_absent_values_are_not_checked() {
    finish::<Tuning>(Source::toml("tags = ['a']")).unwrap();
    let low = "offset = -5\nnarrow = 0.1\ntimeout = '0.5s'\nlazy = 1\ncode = 'éé'\nlevel = 0\nport = 1024";
    let high = "offset = 4\nslots = 5000000000\nratio = 0.999\nnarrow = 0.3\ntimeout = '90m'\n\
                pause = '1999ms'\njobs = 4\nsteps = [3, 3]\ncode = 'ééé'\nlevel = 9";
    for text in [low, high] {
        finish::<Tuning>(Source::toml(format!("tags = ['a']\n{text}"))).unwrap();
    }
}

#[test]
fn a_value_outside_is_reported_where_it_was_written_on_a_node_and_a_model() {
    let cases = [
        ("offset = 5", "offset", "cannot be 5: it must be from -5 to 4"),
        ("offset = -6", "offset", "it must be from -5 to 4"),
        ("slots = 5000000001", "slots", "it must be at most 5000000000"),
        ("ratio = 1", "ratio", "it must be at least 0.0 and less than 1.0"),
        ("narrow = 0.31", "narrow", "it must be from 0.1 to 0.3"),
        ("timeout = '499ms'", "timeout", "it must be from 500ms to 1h 30m"),
        ("pause = '2s'", "pause", "it must be less than 2s"),
        ("jobs = 5", "jobs", "it must be at most 4"),
        ("port = 80", "port", "it must be at least 1024"),
        ("lazy = 4", "lazy", "it must be from 1 to 3"),
        ("steps = [1, 4]", "steps[1]", "cannot be 4: it must be from 1 to 3"),
        ("steps = [1, 1, 1]", "steps", "it must have at most 2 elements, and has 3"),
        ("weights = { a = 0 }", "weights.a", "it must be from 1 to 3"),
        ("weights = { a = 1, b = 1 }", "weights", "it must have at most 1 entry, and has 2"),
        ("code = 'é'", "code", "it must have from 2 to 3 characters, and has 1"),
        ("token = 'hunter2'", "token", "it must have at least 8 characters"),
        ("level = 10", "level", "level` of Gzip cannot be 10: it must be from 0 to 9"),
        ("list = [{}, { level = 10 }]", "list[1].level", "it must be from 0 to 9"),
        ("map.a.level = 10", "map.a.level", "it must be from 0 to 9"),
        ("held.level = 10", "held.level", "it must be from 0 to 9"),
        ("pace.every = '1ms'", "pace.every", "it must be at least 1s"),
        ("pace.burst.size = 1", "pace.burst.size", "it must be at least 2"),
    ];
    for (line, path, ending) in cases {
        let on_node = finish::<Tuning>(Source::toml(format!("tags = ['a']\n\n{line}")));
        let mut model = model();
        model.load(Source::toml(format!("[tuning]\ntags = ['a']\n{line}"))).unwrap();
        let outcomes = [(on_node.map(drop), ""), (model.close_all(), "tuning.")];
        for (outcome, root) in outcomes {
            let error = outcome.expect_err(line);
            assert!(!enhance::render(&error).contains("hunter2"));
            let problem = only(error);
            assert_eq!(problem.kind(), ProblemKind::Validation, "{line}");
            assert_eq!(problem.path(), format!("{root}{path}"));
            assert!(problem.message().ends_with(ending), "{}", problem.message());
            assert_eq!(problem.origin().and_then(Origin::line), Some(3), "{line}");
        }
    }
}

#[test]
fn the_widest_integers_compare_exactly() {
    let huge = |value: u128| Source::args(["tags=a".to_owned(), format!("huge={value}")]);
    finish::<Tuning>(huge(u128::MAX - 1)).unwrap();
    assert_eq!(only(finish::<Tuning>(huge(u128::MAX)).unwrap_err()).path(), "huge");
}

#[test]
fn every_kind_of_source_is_checked() {
    let mut sources = vec![
        Source::env_from("APP", [("APP_LEVEL", "10")]),
        Source::args(["level=10"]),
        Source::value(enhance::Map::from_iter([("level", 10)])),
    ];
    #[cfg(all(feature = "json", feature = "yaml"))]
    sources.extend([Source::json(r#"{"level": 10}"#), Source::yaml("level: 10")]);
    for source in sources.drain(..) {
        let problem = only(finish::<Gzip>(source).unwrap_err());
        assert_eq!(problem.message(), "`level` of Gzip cannot be 10: it must be from 0 to 9");
        assert!(problem.origin().is_some());
    }

    let mut node = Node::<Gzip>::new(Scope::global());
    node.configure(|gzip| _ = gzip.set_level(10)).unwrap();
    let line = line!() - 1;
    assert_eq!(only(node.finish().unwrap_err()).origin().and_then(Origin::line), Some(line));
}

#[cfg(feature = "script")]
#[test]
fn a_script_is_checked() {
    let mut model = model();
    let script =
        Script::compile("build.rhai", "model {\n tuning {\n tags += \"a\"\n level = 10 } }");
    model.apply(script.unwrap()).unwrap();
    assert_eq!(only(model.close_all().unwrap_err()).origin().and_then(Origin::line), Some(4));
}

#[test]
fn only_the_final_value_counts() {
    let mut node = Node::<Gzip>::new(Scope::global());
    node.load(Source::toml("level = 10")).unwrap();
    node.load(Source::args(["level=9"])).unwrap();
    assert_eq!(node.finish().unwrap().level, 9);
}

#[test]
fn a_provider_is_evaluated() {
    let mut node = Node::<Tuning>::new(Scope::global());
    node.set("tags", ["a"]).unwrap();
    node.set("lazy", Provider::from_fn(|| 4_u8)).unwrap();
    let problem = only(node.finish().unwrap_err());
    assert_eq!(problem.message(), "`lazy` of Tuning cannot be 4: it must be from 1 to 3");
    assert!(problem.origin().is_some());
}

#[test]
fn defaults_and_empty_values_are_checked_before_any_validator() {
    #[derive(Debug, Managed)]
    #[managed(validate = |pool: &Pool| if 10 / pool.size > 0 { Ok(()) } else { Err("too large") })]
    struct Pool {
        #[managed(range = 1..)]
        size: u8,
        #[managed(default = 0, range = 1..)]
        spare: u8,
        #[managed(required, range = 1..=3, example = 2)]
        zones: Option<u8>,
    }

    let error = finish::<Pool>(Source::toml("zones = 1")).unwrap_err();
    let notes: Vec<_> = error.problems().iter().map(|problem| problem.notes().join("")).collect();
    assert_eq!(notes, ["nothing has set it", "this is its default"]);

    let missing = only(finish::<Pool>(Source::toml("size = 1\nspare = 1")).unwrap_err());
    assert_eq!(missing.help(), Some("set it to an integer from 1 to 3; for example, 2"));
}

#[test]
fn a_conversion_error_names_the_declared_range() {
    let cases = [
        ("level = 300", "an integer from 0 to 9"),
        ("steps = ['x']", "an integer from 1 to 3"),
        ("lazy = 'x'", "an integer from 1 to 3"),
        ("jobs = 0", "an integer from 1 to 4"),
        ("pause = 1", "a duration that is less than 2s"),
        ("pace.every = 1", "a duration that is at least 1s"),
    ];
    for (line, accepted) in cases {
        let problem = only(finish::<Tuning>(Source::toml(line)).unwrap_err());
        assert_eq!(problem.notes(), [format!("accepted: {accepted}")]);
    }
}

#[test]
fn a_generic_collection_has_a_length() {
    #[derive(Debug, Managed)]
    struct Batch<T> {
        #[managed(length = 1..)]
        items: Vec<T>,
    }

    finish::<Batch<u8>>(Source::toml("items = [1]")).unwrap();
    let problem = only(finish::<Batch<u8>>(Source::toml("items = []")).unwrap_err());
    assert!(problem.message().ends_with("it must have at least 1 element"));
}
