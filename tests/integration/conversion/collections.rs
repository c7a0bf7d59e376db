use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::Value;
use enhance::prelude::*;

use super::{assert_refused, loose, node, strict};

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Build {
    dirs: Vec<PathBuf>,
    ports: Vec<u16>,
}

#[test]
fn a_set_method_adds_and_a_setter_replaces() {
    let mut build = node::<Build>();
    let file = |name| Scope::project("/base").file(name).unwrap();
    build.configure(|b| _ = b.dirs(["a", "b"]).dirs("c")).unwrap();
    assert_eq!(build.dirs, ["a", "b", "c"].map(file));
    build.configure(|b| _ = b.set_dirs(["d"])).unwrap();
    assert_eq!(build.dirs, [file("d")]);
}

#[test]
fn many_is_an_array_a_slice_a_vec_a_set_or_an_iterator() {
    let mut build = node::<Build>();
    build
        .configure(|b| {
            b.ports([1]).ports(&["2"][..]).ports(vec![3]).ports(BTreeSet::from(["4"])).ports(5..7);
        })
        .unwrap();
    assert_eq!(build.ports, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn every_bad_element_is_reported_and_none_is_taken() {
    let mut build = node::<Build>();
    build.set("ports", [80]).unwrap();
    let error = build.set("ports", ["1", "x", "2", "70000"]).unwrap_err();
    let paths: Vec<_> = error.problems().iter().map(Problem::path).collect();
    assert_eq!(paths, ["ports[1]", "ports[3]"]);
    assert_refused(build.add("ports", ["1", "x"]), &["\"x\""]);
    assert_eq!(build.ports, [80]);
}

#[test]
fn one_value_becomes_a_list_only_under_coerce() {
    assert_eq!(loose::<Vec<u8>>("7"), Ok(vec![7]));
    assert_eq!(loose::<Vec<String>>("a,b"), Ok(vec!["a,b".to_owned()]));
    assert_refused(strict::<Vec<u8>>(7), &["a list"]);
}

#[test]
fn elements_convert_at_any_depth() {
    let nested = loose::<BTreeMap<u16, Vec<Option<u8>>>>(("404", [Some("1"), None]));
    assert_eq!(nested, Ok(BTreeMap::from([(404, vec![Some(1), None])])));
    assert_refused(strict::<Vec<Vec<u8>>>([["1"]]), &["value[0][0]"]);
}

#[test]
fn map_keys_are_parsed_even_without_coerce() {
    assert_eq!(strict::<BTreeMap<u8, bool>>(("7", true)), Ok(BTreeMap::from([(7, true)])));
    assert_refused(strict::<BTreeMap<u8, bool>>(("700", true)), &["700", "out of range"]);
}

#[test]
fn an_array_takes_exactly_its_length() {
    assert_eq!(loose::<[u8; 2]>(["1", "2"]), Ok([1, 2]));
    assert_refused(loose::<[u8; 2]>([1, 2, 3]), &["2 elements"]);
    assert_refused(loose::<[u8; 2]>([1]), &["2 elements"]);
}

#[test]
fn null_is_neither_a_list_nor_an_element() {
    assert_refused(loose::<Vec<u8>>(Value::Null), &["null"]);
    assert_refused(loose::<Vec<u8>>([Value::Null]), &["null"]);
    assert_refused(loose::<BTreeMap<String, u8>>(Value::Null), &["null"]);
}

#[test]
fn two_spellings_of_one_key_are_an_error() {
    let table: enhance::Map = [("7", 1), ("007", 2)].into_iter().collect();
    let error = strict::<BTreeMap<u8, u8>>(table).unwrap_err();
    assert_eq!(
        (error.problems()[0].kind(), error.problems()[0].path()),
        (ProblemKind::Duplicate, "value.7")
    );
}
