//! Providers, properties and convention mapping.

mod behaviours;
mod collections;
mod diagnostics;
mod edited;
mod fields;
#[cfg(feature = "toml")]
mod files;
mod held;
mod like_plain;
mod mapping;
mod plugins;
mod producers;
mod scale;
mod threads;

use std::fmt::Debug;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use enhance::prelude::*;

/// Writes a report.
#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Report {
    /// The heading.
    title: Property<String>,
    dir: Property<PathBuf>,
    #[managed(default = 80)]
    width: Property<u32>,
    tags: Property<Vec<String>>,
    inputs: Property<Vec<PathBuf>>,
    limits: Property<std::collections::BTreeMap<String, u32>>,
    style: Property<Style>,
    copies: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Managed)]
enum Style {
    Plain,
    HighContrast,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Settings {
    build_dir: Property<PathBuf>,
    label: Property<String>,
}

fn node<T: Managed + enhance::Configurable + enhance::Blank>() -> Node<T> {
    Node::new(Scope::project("/srv/app"))
}

/// Counts how often closures run.
#[derive(Clone, Default)]
struct Calls(Arc<AtomicUsize>);

impl Calls {
    /// Counts a call, and gives its number from 1.
    fn tick(&self) -> usize {
        self.0.fetch_add(1, Ordering::SeqCst) + 1
    }

    fn count(&self) -> usize {
        self.0.load(Ordering::SeqCst)
    }

    /// Provides 1, then 2, and so on.
    fn provider(&self) -> Provider<usize> {
        let calls = self.clone();
        Provider::from_fn(move || calls.tick())
    }
}

fn failing<T: Clone + Send + Sync + 'static>(message: &'static str) -> Provider<T> {
    Provider::from_fn(move || -> enhance::Result<T> {
        Err(Problem::new(ProblemKind::Failed, message).into())
    })
}

/// The one problem of a failure, which must be of `kind`.
#[track_caller]
fn problem<T: Debug>(result: enhance::Result<T>, kind: ProblemKind) -> Problem {
    let error = result.unwrap_err();
    let kinds: Vec<_> = error.problems().iter().map(Problem::kind).collect();
    assert_eq!(kinds, [kind], "{error}");
    error.into_problems().remove(0)
}

#[track_caller]
fn assert_in_order(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    let mut rest = text.as_str();
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else {
            panic!("no {part:?} in its place in:\n{text}")
        };
        rest = after;
    }
}

/// The caller's file and line, as an origin starts.
#[track_caller]
fn here() -> String {
    let caller = std::panic::Location::caller();
    format!("{}:{}:", caller.file(), caller.line())
}
