//! Users' own scalars.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

use enhance::prelude::*;
use enhance::{Placeholder, Value};

use super::{assert_refused, loose, node, reloaded, strict};

struct Span;

impl Converter for Span {
    type Target = Range<u32>;
    const ACCEPTS: &'static str = "a range, such as \"1..5\"";

    fn convert(value: &Value, _: &Scope) -> Result<Range<u32>, String> {
        let (start, end) =
            value.as_str().and_then(|text| text.split_once("..")).ok_or("it has no `..`")?;
        let bound = |text: &str| text.parse().map_err(|_| "a bound is not a number");
        Ok(bound(start)?..bound(end)?)
    }

    fn export(value: &Range<u32>) -> Value {
        format!("{value:?}").into()
    }
}

impl Placeholder for Span {
    fn placeholder() -> Range<u32> {
        0..0
    }
}

struct Parent;

impl Converter for Parent {
    type Target = PathBuf;
    const ACCEPTS: &'static str = "a file";

    fn convert(value: &Value, scope: &Scope) -> Result<PathBuf, String> {
        scope.file(value).map(|file| file.with_file_name("")).map_err(|error| error.to_string())
    }

    fn export(value: &PathBuf) -> Value {
        value.join("file").into()
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Pages {
    #[managed(with = Span)]
    body: Range<u32>,
    #[managed(with = Span, default = "1..2")]
    cover: Option<Range<u32>>,
    #[managed(with = Span)]
    skipped: Vec<Range<u32>>,
    #[managed(with = Parent)]
    folder: Option<PathBuf>,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(from_str)]
struct Version(u8, u8);

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (major, minor) = text.split_once('.').ok_or("it has no dot")?;
        let part = |text: &str| text.parse().map_err(|_| "a part is not a number");
        Ok(Self(part(major)?, part(minor)?))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

#[derive(Debug, PartialEq, Managed)]
struct Port(u16);

#[test]
fn a_converter_lifts_through_option_and_vec() {
    let mut pages = node::<Pages>();
    assert_eq!(pages.cover, Some(1..2));
    pages
        .configure(|p| _ = p.body(3..9).skipped(["4..5", "6..7"]).set("cover", Value::Null))
        .unwrap();
    assert_eq!(pages.export().unwrap()["skipped"], Value::from(["4..5", "6..7"]));
    let pages = pages.finish().unwrap();
    assert_eq!((pages.body, pages.cover, pages.skipped), (3..9, None, vec![4..5, 6..7]));
}

#[test]
fn a_converter_refuses_in_the_same_words_as_a_built_in() {
    let parts = ["Pages", "skipped[1]", "\"7\"", "it has no `..`", "a range, such as"];
    assert_refused(node::<Pages>().set("skipped", ["1..2", "7"]), &parts);
    assert_refused(node::<Pages>().set("body", Value::Null), &["null"]);
}

#[test]
fn a_placeholder_is_not_a_value() {
    let pages = node::<Pages>();
    assert_eq!(pages.export().unwrap().get("body"), None);
    assert_eq!(pages.finish().unwrap_err().problems()[0].path(), "body");
}

#[test]
fn a_converter_sees_the_scope() {
    let mut pages = node::<Pages>();
    pages.set("folder", "a/b.txt").unwrap();
    assert_eq!(pages.folder, Scope::project("/base").file("a").ok());
}

#[test]
fn from_str_makes_a_scalar() {
    assert_eq!(strict("1.10"), Ok(Some(Version(1, 10))));
    assert_eq!(reloaded::<Option<Version>>(Version(2, 0)), Some(Version(2, 0)));
    assert_eq!(loose(1.5), Ok(Some(Version(1, 5))));
    assert_refused(strict::<Option<Version>>(1.5), &["a float"]);
    assert_refused(strict::<Option<Version>>("1"), &["it has no dot", "Version"]);
}

#[test]
fn a_newtype_converts_as_what_it_holds() {
    assert_eq!(
        (loose("80"), strict(80), strict(Port(80))),
        (Ok(Port(80)), Ok(Port(80)), Ok(Port(80)))
    );
    assert_refused(strict::<Port>(70_000), &["from 0 to 65535"]);
}
