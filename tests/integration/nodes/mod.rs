//! Tests of nodes.

#![cfg(feature = "toml")]

mod agreement;
mod atomicity;
mod by_name;
mod clashes;
mod defaults;
mod enums;
mod field_types;
mod flatten;
mod messages;
mod methods;
mod mistakes;
mod options;
mod origins;
mod quoted_names;
mod replacing;
mod secrets;

use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Blank, Result};

/// Packs files into an archive.
#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    /// Where the archive is written.
    #[managed(default = "build/dist")]
    output_dir: PathBuf,
    #[managed(default = 3)]
    retries: u32,
    format: Packing,
    sources: Vec<PathBuf>,
    compression: Compression,
}

#[derive(Clone, Debug, PartialEq, Managed)]
enum Packing {
    #[managed(default)]
    Tar,
    TarGz,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Compression {
    #[managed(default = 6)]
    level: u8,
    threads: Option<u8>,
}

fn node<T: Managed + Blank>() -> Node<T> {
    Node::new(Scope::project("/app"))
}

fn in_project(path: &str) -> PathBuf {
    Scope::project("/app").file(path).unwrap()
}

#[track_caller]
fn loaded<T: Managed + Blank>(toml: &str) -> Node<T> {
    let mut node = node::<T>();
    node.load(Source::toml(toml)).unwrap();
    node
}

/// Each problem's kind and path, as in `missing server.port`.
fn summary(problems: &[Problem]) -> Vec<String> {
    problems.iter().map(|problem| format!("{} {}", problem.kind(), problem.path())).collect()
}

/// Checks the [`summary`] of a failure, and returns its text.
#[track_caller]
fn assert_fails<T>(result: Result<T>, expected: &[&str]) -> String {
    let Err(error) = result else { panic!("succeeded, but expected {expected:?}") };
    assert_eq!(summary(error.problems()), expected, "{error}");
    error.to_string()
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

/// Checks that an export, loaded into a new node, gives an equal value.
#[track_caller]
fn assert_reloads<T: Managed + Blank + PartialEq + std::fmt::Debug>(original: &Node<T>) {
    let mut copy = node::<T>();
    copy.load(Source::value(original.export().unwrap())).unwrap();
    assert_eq!(*copy, **original);
}
