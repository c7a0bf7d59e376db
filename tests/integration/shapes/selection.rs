//! Which variant of an untagged enum a value selects.

use std::collections::BTreeMap;
use std::time::Duration;

use enhance::prelude::*;

use super::fixtures::*;

#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum Any {
    Text(String),
    Wait(Duration),
    Small(u8),
    Large(i64),
    Ratio(f64),
    Flag(bool),
    Auto,
    Numbers(Vec<u8>),
    Words(Vec<String>),
    Table(BTreeMap<String, u8>),
}

#[derive(Debug, Managed)]
struct Strict<T: enhance::Field> {
    value: Option<T>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Coercing<T: enhance::Field> {
    value: Option<T>,
}

fn json(value: &str) -> Source {
    Source::json(format!("{{\"value\": {value}}}"))
}

#[test]
fn the_kind_picks_the_candidates_and_their_order_decides() {
    let cases = [
        ("\"auto\"", Any::Auto),
        ("\"4\"", Any::Text("4".into())),
        ("\"1s\"", Any::Text("1s".into())),
        ("4", Any::Small(4)),
        ("300", Any::Large(300)),
        ("1.0", Any::Ratio(1.0)),
        ("true", Any::Flag(true)),
        ("[1]", Any::Numbers(vec![1])),
        ("[\"1\"]", Any::Words(vec!["1".into()])),
        ("{\"a\": 1}", Any::Table([("a".into(), 1)].into())),
    ];
    for (given, expected) in cases {
        assert_eq!(loaded::<Strict<Any>>([json(given)]).value.as_ref(), Some(&expected));
        assert_eq!(loaded::<Coercing<Any>>([json(given)]).value, Some(expected), "{given}");
    }
}

#[test]
fn untyped_text_is_a_string_last() {
    let cases = [
        ("auto", Any::Auto),
        ("true", Any::Flag(true)),
        ("4", Any::Small(4)),
        ("1", Any::Small(1)),
        ("-4", Any::Large(-4)),
        ("1.0", Any::Ratio(1.0)),
        ("1s", Any::Wait(Duration::from_secs(1))),
        ("nan", Any::Text("nan".into())),
        ("a,b", Any::Text("a,b".into())),
    ];
    for (given, expected) in cases {
        assert_eq!(loaded::<Strict<Any>>([env(&[("APP_VALUE", given)])]).value, Some(expected));
    }
}

#[test]
fn a_variable_adds_a_key_to_a_map_variant() {
    let settings = loaded::<Strict<Any>>([env(&[("APP_VALUE_A", "1")])]);
    assert_eq!(settings.value, Some(Any::Table([("a".into(), 1)].into())));
}

#[test]
fn coercion_applies_only_without_a_candidate() {
    assert_eq!(loaded::<Coercing<Threads>>([json("\"4\"")]).value, Some(Threads::Count(4)));
    assert_eq!(loaded::<Coercing<Threads>>([json("\"NUM_CPUS\"")]).value, Some(Threads::NumCpus));
    let coerced = loaded::<Coercing<Dependency>>([json("1")]);
    assert_eq!(coerced.value, Some(Dependency::Version("1".into())));
    let problem = rejected::<Strict<Threads>>(json("\"4\""));
    assert_eq!(problem.notes(), ["accepted: `num-cpus`; or an integer from 0 to 4294967295"]);
}

#[test]
fn errors_come_from_inside_the_variant() {
    let problem = rejected::<Profile>(Source::toml("threads = -1"));
    assert!(problem.message().contains("range"), "{problem}");
    assert_eq!(problem.notes().last().unwrap(), "also accepted: `num-cpus`");
    for source in [Source::toml("threads = 'num-cpu'"), env(&[("APP_THREADS", "num-cpu")])] {
        assert_eq!(rejected::<Profile>(source).help(), Some("did you mean `num-cpus`?"));
    }

    let problem = rejected::<Profile>(Source::toml("[dep]\nurl = 'u'\nbranch = 3"));
    assert_eq!((problem.path(), problem.origin().unwrap().line()), ("dep.branch", Some(3)));
    let problem = rejected::<Profile>(Source::toml("dep = { brnach = 'b' }"));
    assert_eq!((problem.path(), problem.help()), ("dep.brnach", Some("did you mean `branch`?")));
    assert_eq!(rejected::<Profile>(Source::toml("dep = ['a', 1]")).path(), "dep[1]");

    let incomplete = loaded::<Profile>([Source::toml("dep.branch = 'b'")]).finish().unwrap_err();
    assert_eq!(incomplete.problems()[0].path(), "dep.url");
}

#[test]
fn a_table_needs_the_required_keys_of_its_variant() {
    #[derive(Debug, PartialEq, Managed)]
    #[managed(untagged)]
    enum Size {
        Box {
            #[managed(required)]
            width: u8,
            #[managed(required)]
            height: u8,
        },
        Square {
            width: u8,
        },
    }
    let square = loaded::<Strict<Size>>([json("{\"width\": 1}")]);
    assert_eq!(square.value, Some(Size::Square { width: 1 }));
    let by_variables =
        loaded::<Strict<Size>>([env(&[("APP_VALUE_WIDTH", "1"), ("APP_VALUE_HEIGHT", "2")])]);
    assert_eq!(by_variables.value, Some(Size::Box { width: 1, height: 2 }));
}

#[test]
fn a_type_that_contains_itself_ends() {
    #[derive(Debug, PartialEq, Managed)]
    #[managed(untagged)]
    enum Tree {
        Same(Box<Tree>),
        Leaf(u8),
        Branches(Vec<Tree>),
    }
    #[derive(Debug, Managed)]
    #[managed(shorthand = "next")]
    struct Chain {
        next: Option<Box<Chain>>,
    }
    let nested = loaded::<Strict<Tree>>([json("[[1]]")]);
    assert_eq!(nested.value, Some(Tree::Branches(vec![Tree::Branches(vec![Tree::Leaf(1)])])));
    assert_eq!(rejected::<Strict<Tree>>(env(&[("APP_VALUE", "x")])).path(), "value");
    assert_eq!(rejected::<Coercing<Tree>>(json("{}")).path(), "value");
    assert_eq!(rejected::<Strict<Chain>>(json("1")).kind(), ProblemKind::InvalidValue);
}

#[test]
fn a_value_that_may_be_for_a_secret_variant_is_masked() {
    #[derive(Debug, Managed)]
    #[managed(untagged)]
    enum Key {
        Rotation(Duration),
        Letter(#[managed(secret)] char),
    }
    let error = loaded::<Strict<Key>>([]).load(json("\"hunter2\"")).unwrap_err();
    assert!(!format!("{error}{}", enhance::render(&error)).contains("hunter2"), "{error}");
}
