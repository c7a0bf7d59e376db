//! What every property takes, and what `coerce` adds.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use enhance::prelude::*;

use super::{assert_refused, loose, node, strict};

#[derive(Debug, PartialEq, Managed)]
enum Packing {
    TarGz,
    #[managed(rename = "zip")]
    Zip,
    #[managed(rename = "ZIP")]
    OldZip,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Outer {
    max_age: u32,
    ab_c: u32,
    a_bc: u32,
    headers: BTreeMap<String, String>,
    inner: Inner,
}

#[derive(Managed)]
struct Inner {
    max_size: u32,
    outer: Option<Box<Outer>>,
}

#[test]
fn every_property_takes_its_own_kind() {
    assert_eq!(strict::<u8>(2.0), Ok(2));
    assert_eq!(strict::<f64>(2), Ok(2.0));
    assert_eq!(strict("x"), Ok('x'));
    assert_eq!(strict("2s"), Ok(Duration::from_secs(2)));
    assert_eq!(strict("tar-gz"), Ok(Packing::TarGz));
}

#[test]
fn text_becomes_any_scalar_only_under_coerce() {
    assert_refused(strict::<u8>("2"), &["text", "coerce"]);
    assert_refused(strict::<f32>("2"), &["text"]);
    assert_refused(strict::<bool>("true"), &["text"]);
    assert_eq!((loose("2"), loose("2"), loose("true")), (Ok(2_u8), Ok(2_f32), Ok(true)));
}

#[test]
fn any_scalar_becomes_text_only_under_coerce() {
    assert_refused(strict::<String>(2), &["an integer"]);
    assert_refused(strict::<String>(true), &["a boolean"]);
    assert_refused(strict::<String>(Path::new("a")), &["a path"]);
    assert_eq!(loose::<String>(true).unwrap(), "true");
    assert_eq!(loose::<String>(0.1_f32).unwrap(), "0.1");
    assert_eq!(loose::<String>(u128::MAX).unwrap(), u128::MAX.to_string());
    assert_eq!(loose::<String>(Path::new("a/../b")).unwrap(), "a/../b");
    assert_eq!(loose::<String>(Duration::from_secs(90)).unwrap(), "1m 30s");
    assert_eq!(loose::<String>(Packing::TarGz).unwrap(), "tar-gz");
}

#[test]
#[cfg(feature = "toml")]
fn a_number_from_a_file_keeps_its_spelling() {
    for spelling in ["1.10", "0xFF", "1_000", "+7", "1e3"] {
        let mut node = node::<super::Loose<String>>();
        node.load(Source::toml(format!("value = {spelling}"))).unwrap();
        assert_eq!(node.value, spelling);
    }
}

#[test]
fn text_from_arguments_is_always_parsed() {
    let mut inner = node::<Inner>();
    inner.load(Source::args(["max_size=1e3"])).unwrap();
    assert_eq!(inner.max_size, 1000);
}

#[test]
fn a_variant_is_matched_loosely_only_under_coerce() {
    for text in ["TAR_GZ", "tarGz", "Tar Gz"] {
        assert_eq!(loose(text), Ok(Packing::TarGz));
        assert_refused(strict::<Packing>(text), &["did you mean `tar-gz`?"]);
    }
}

#[test]
fn an_exact_name_wins_and_an_ambiguous_one_is_an_error() {
    assert_eq!((loose("zip"), loose("ZIP")), (Ok(Packing::Zip), Ok(Packing::OldZip)));
    assert_eq!(loose::<Packing>("Zip").unwrap_err().problems()[0].kind(), ProblemKind::Ambiguous);

    let mut outer = node::<Outer>();
    outer.set("a_bc", 1).unwrap();
    let error = outer.set("abc", 2).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Ambiguous);
    assert!(
        error.to_string().contains("`ab_c`") && error.to_string().contains("`a_bc`"),
        "{error}"
    );
    assert_eq!((outer.ab_c, outer.a_bc), (0, 1));
}

#[test]
fn the_owner_of_a_property_decides() {
    let mut outer = node::<Outer>();
    for name in ["max-age", "maxAge", "MAX_AGE", "max age"] {
        outer.set(name, "7").unwrap();
        assert_eq!(outer.get(name).unwrap(), 7);
    }
    assert_refused(outer.set("INNER.max_size", "7"), &["Inner"]);
    assert_eq!(
        outer.set("inner.maxSize", 7).unwrap_err().problems()[0].kind(),
        ProblemKind::UnknownName
    );
    outer.set("inner.outer.maxAge", "8").unwrap();
    assert_eq!(outer.inner.outer.as_ref().unwrap().max_age, 8);
}

#[test]
fn map_keys_are_never_altered() {
    let mut outer = node::<Outer>();
    outer.set("headers.X-Trace", "a").unwrap();
    outer.set("headers.x_trace", "b").unwrap();
    assert_eq!(outer.headers.keys().collect::<Vec<_>>(), ["X-Trace", "x_trace"]);
}

#[test]
fn dropping_the_quotes_is_suggested_only_where_it_would_help() {
    assert_refused(strict::<bool>("true"), &["without quotes"]);
    assert!(!strict::<bool>("yes").unwrap_err().to_string().contains("without quotes"));
}
