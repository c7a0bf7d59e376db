//! Users' own scalars: newtypes, `from_str` and converters.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use enhance::prelude::*;
use enhance::{Placeholder, Value};

use super::{assert_says, node};

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(validate = |port| if port.0 == 1 { Err("it is reserved") } else { Ok(()) })]
struct Port(u16);

/// It has no `Default`, and so no placeholder.
#[derive(Debug, PartialEq, Managed)]
#[managed(from_str)]
struct Version(u8, u8);

impl FromStr for Version {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (major, minor) = text.split_once('.').ok_or("it has no dot")?;
        major.parse().ok().zip(minor.parse().ok()).map(|(a, b)| Self(a, b)).ok_or("not numbers")
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

struct Span;

impl Converter for Span {
    type Target = Range<u8>;
    const ACCEPTS: &'static str = "a range, such as `1..4`";

    fn convert(value: &Value, _: &Scope) -> Result<Range<u8>, String> {
        let Version(start, end) = value.to_string().replace("..", ".").parse()?;
        Ok(start..end)
    }

    fn export(range: &Range<u8>) -> Value {
        format!("{range:?}").into()
    }
}

impl Placeholder for Span {
    fn placeholder() -> Range<u8> {
        0..0
    }
}

#[derive(Debug, PartialEq, Managed)]
#[managed(with = AsWindow)]
struct Window(Range<u8>);

struct AsWindow;

impl Converter for AsWindow {
    type Target = Window;
    const ACCEPTS: &'static str = Span::ACCEPTS;

    fn convert(value: &Value, scope: &Scope) -> Result<Window, String> {
        Span::convert(value, scope).map(Window)
    }

    fn export(window: &Window) -> Value {
        Span::export(&window.0)
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Server {
    #[managed(default = 80)]
    port: Port,
    version: Option<Version>,
    #[managed(with = Span, default = "1..4")]
    #[managed(validate = |range| if range.is_empty() { Err("it is empty") } else { Ok(()) })]
    workers: Range<u8>,
    #[managed(with = Span)]
    quiet: Option<Vec<Range<u8>>>,
    window: Option<Window>,
}

#[test]
fn a_newtype_is_written_as_what_it_holds() {
    let mut server = node::<Server>();
    assert_eq!(server.port, Port(80));
    server
        .configure(|s| {
            s.port(Port(2)).port(&Port(3)).port(4).port("5");
        })
        .unwrap();
    assert_eq!(server.get("port").unwrap(), Value::from(5));
    let outcome = server.set("port", 1).and_then(|()| server.finish());
    assert_says(&outcome.unwrap_err(), "it is reserved");
}

#[test]
fn from_str_reads_and_writes_text() {
    let mut server = node::<Server>();
    server
        .configure(|s| {
            s.version(Version(1, 1)).version("1.10");
        })
        .unwrap();
    assert_eq!(server.version, Some(Version(1, 10)));
    assert_eq!(server.get("version").unwrap(), Value::from("1.10"));
    assert_says(&server.set("version", "one").unwrap_err(), "it has no dot");
}

#[test]
fn a_converter_lifts_through_option_and_vec() {
    let mut server = node::<Server>();
    assert_eq!(server.workers, 1..4);
    server
        .configure(|s| {
            s.workers(2..8).quiet("0..6").quiet(["22..24"]).window("3..5");
        })
        .unwrap();
    assert_eq!(server.get("workers").unwrap(), Value::from("2..8"));
    assert_eq!(server.quiet, Some(vec![0..6, 22..24]));
    assert_eq!(server.window, Some(Window(3..5)));
    assert_says(&server.set("workers", "all").unwrap_err(), "a range, such as `1..4`");
    let outcome = server.set("workers", "3..3").and_then(|()| server.finish());
    assert_says(&outcome.unwrap_err(), "it is empty");
}
