//! Runs one test of sources on a node and on a model's element.

use enhance::prelude::*;
use enhance::{Blank, Element, Error, Value};

/// One source, written as for a node. On a model it is moved below the element `app`.
#[derive(Clone, Copy, Debug)]
pub enum Layer<'a> {
    /// TOML with dotted keys and inline tables, one entry to a line.
    Toml(&'a str),
    /// Variables, without their prefix.
    Env(&'a [(&'a str, &'a str)]),
    Args(&'a [&'a str]),
}

impl Layer<'_> {
    pub fn source(self, is_for_model: bool) -> Source {
        let (table, prefix, path) =
            if is_for_model { ("[app]\n", "X_APP_", "app.") } else { ("", "X_", "") };
        match self {
            Self::Toml(text) => Source::toml(format!("{table}{text}")),
            Self::Env(pairs) => Source::env_from(
                "X",
                pairs.iter().map(|(name, value)| (format!("{prefix}{name}"), value)),
            ),
            Self::Args(arguments) => {
                Source::args(arguments.iter().map(|argument| format!("{path}{argument}")))
            }
        }
    }
}

pub trait Settings: Managed + Blank + Element {}

impl<T: Managed + Blank + Element> Settings for T {}

pub fn model_of<T: Settings>() -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<T>("app", |_| {}).unwrap();
    model
}

/// The value at `path` and the warnings, for a node and then for a model.
pub fn outcomes<T: Settings>(
    layers: &[Layer<'_>],
    path: &str,
) -> [Result<(Value, Vec<Problem>), Error>; 2] {
    let on_node = || {
        let mut node = Node::<T>::new(Scope::project("/srv/app"));
        layers.iter().try_for_each(|layer| node.load(layer.source(false)))?;
        let closed = node.close()?;
        Ok((Closed::get(&closed, path)?, Closed::warnings(&closed).to_vec()))
    };
    let on_model = || {
        let mut model = model_of::<T>();
        layers.iter().try_for_each(|layer| model.load(layer.source(true)))?;
        model.close_all()?;
        Ok((model.value(&format!("app.{path}"))?, model.warnings()))
    };
    [on_node(), on_model()]
}

/// Checks the value at `path`, and returns the warnings for the node and for the model.
#[track_caller]
fn check<T: Settings>(layers: &[Layer<'_>], path: &str, json: &str) -> [Vec<Problem>; 2] {
    let expected = super::fixtures::parse(Source::json(format!(r#"{{ "value": {json} }}"#)));
    outcomes::<T>(layers, path).map(|outcome| {
        let (value, warnings) = outcome.unwrap_or_else(|error| panic!("{layers:?}: {error}"));
        assert_eq!(value, expected["value"], "{layers:?}");
        warnings
    })
}

#[track_caller]
pub fn assert_gives<T: Settings>(layers: &[Layer<'_>], path: &str, json: &str) {
    for warnings in check::<T>(layers, path, json) {
        assert_eq!(warnings, [], "{layers:?}");
    }
}

#[track_caller]
pub fn assert_warns<T: Settings>(layers: &[Layer<'_>], path: &str, json: &str, words: &str) {
    for warnings in check::<T>(layers, path, json) {
        assert_eq!(warnings.len(), 1, "{layers:?}: {warnings:?}");
        assert!(warnings[0].to_string().contains(words), "{}", warnings[0]);
    }
}

#[track_caller]
pub fn assert_rejects<T: Settings>(layers: &[Layer<'_>], kind: ProblemKind, words: &str) {
    for outcome in outcomes::<T>(layers, "unused") {
        let Err(error) = outcome else { panic!("{layers:?} was accepted") };
        assert_eq!(error.problems()[0].kind(), kind, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}
