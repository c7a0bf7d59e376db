//! Types of other crates, and paths that are kept as written.

mod boxed;
#[cfg(all(feature = "url", feature = "regex", feature = "semver", feature = "camino"))]
mod crates;
#[cfg(all(feature = "full", unix))]
mod everywhere;
mod from_str;
#[cfg(all(feature = "serde", feature = "toml", feature = "json"))]
mod serde;
#[cfg(all(feature = "toml", unix))]
mod verbatim;

use std::fmt;
use std::str::FromStr;

use enhance::Blank;
use enhance::prelude::*;

/// Like `log::LevelFilter`, this is neither managed nor `Default`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Level {
    Warn,
    Info,
}

impl FromStr for Level {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "warn" => Ok(Self::Warn),
            "info" => Ok(Self::Info),
            _ => Err(format!("{text} is not a level")),
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Warn { "warn" } else { "info" })
    }
}

fn node<T: Managed + Blank>() -> Node<T> {
    Node::new(Scope::project("/base"))
}

fn loaded<T: Managed + Blank>(source: Source) -> enhance::Result<T> {
    let mut node = node::<T>();
    node.load(source)?;
    node.finish()
}

/// Checks that the rendered error has every one of `parts`, and returns it.
#[track_caller]
fn assert_rejected<T>(result: enhance::Result<T>, parts: &[&str]) -> String {
    let Err(error) = result else { panic!("accepted, but expected an error with {parts:?}") };
    let rendered = enhance::render(&error);
    for part in parts {
        assert!(rendered.contains(part), "no {part:?} in:\n{rendered}");
    }
    rendered
}
