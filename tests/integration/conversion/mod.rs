//! Tests of conversion.

#[cfg(feature = "big-numbers")]
mod big_numbers;
mod collections;
#[cfg(unix)]
mod conformance;
mod custom;
#[cfg(unix)]
mod files;
mod leniency;
mod properties;
mod scalars;

use enhance::prelude::*;
use enhance::{Argument, Blank, Error, Result};

/// One property, on a type that coerces.
#[derive(Managed)]
#[enhance(coerce)]
struct Loose<T: Blank> {
    value: T,
}

/// One property, on a type that does not.
#[derive(Managed)]
struct Strict<T: Blank> {
    value: T,
}

fn node<T: Managed + Blank>() -> Node<T> {
    Node::new(Scope::project("/base"))
}

fn loose<T: Blank>(input: impl Argument) -> Result<T> {
    let mut node = node::<Loose<T>>();
    node.set("value", input)?;
    Ok(node.finish()?.value)
}

fn strict<T: Blank>(input: impl Argument) -> Result<T> {
    let mut node = node::<Strict<T>>();
    node.set("value", input)?;
    Ok(node.finish()?.value)
}

/// What a strict property reads from the export of `value`.
fn reloaded<T: Blank>(value: impl Argument) -> T {
    let mut node = node::<Loose<T>>();
    node.set("value", value).unwrap();
    strict(&node.export().unwrap()["value"]).unwrap()
}

/// Checks that there is one refusal, whose text has every one of `parts`.
#[track_caller]
fn assert_refused<T>(result: Result<T>, parts: &[&str]) -> Error {
    let Err(error) = result else { panic!("accepted, but expected a refusal with {parts:?}") };
    assert_eq!(error.problems().len(), 1, "{error}");
    assert_eq!(error.problems()[0].kind(), ProblemKind::InvalidValue, "{error}");
    for part in parts {
        assert!(error.to_string().contains(part), "no {part:?} in:\n{error}");
    }
    error
}
