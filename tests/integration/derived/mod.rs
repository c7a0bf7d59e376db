//! Values that are made from other values: their secrecy, their producers and their explanations.
#![cfg(all(feature = "toml", feature = "script"))]

mod excerpts;
mod explaining;
mod inputs;
mod interpolation;
mod leaks;
mod links;

use std::fmt::Display;

use enhance::prelude::*;

fn node<T: Managed + enhance::Blank>() -> Node<T> {
    Node::new(Scope::project("/srv"))
}

fn expanding(text: &str) -> Source {
    Source::toml(text).interpolate().with_env([("ROUTE", "/x"), ("SLOT", "81")])
}

fn script(body: &str) -> Script {
    Script::compile("build.rhai", format!("model {{ {body} }}")).unwrap()
}

#[track_caller]
fn assert_has(text: impl Display, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[track_caller]
fn assert_lacks(text: impl Display, part: &str) {
    let text = text.to_string();
    assert!(!text.contains(part), "{part:?} in:\n{text}");
}
