//! `#[derive(Managed)]` and `#[enhance]`.

mod enhancements;
mod enums;
mod generics;
mod hygiene;
mod lints;
mod methods;
mod options;
mod scalars;
mod schema;
mod setters;
mod traits;

use enhance::prelude::*;
use enhance::{Blank, Value};

/// A node of `T` in a project at `/srv/app`.
fn node<T: Managed + Blank>() -> Node<T> {
    Node::new(Scope::project("/srv/app"))
}

/// `relative`, resolved in that project.
fn in_project(relative: &str) -> std::path::PathBuf {
    std::path::absolute("/srv/app").unwrap().join(relative)
}

fn names<T: Managed>() -> Vec<&'static str> {
    T::schema().properties().iter().map(|property| property.name()).collect()
}

fn table<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Value::Map(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

#[track_caller]
fn assert_says(error: &enhance::Error, part: &str) {
    assert!(error.to_string().contains(part), "no {part:?} in: {error}");
}
