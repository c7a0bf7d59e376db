//! The places, and the ways to write a table of JSON to a node or to a model.

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Origin, Problem};
use serde_json::{Value, json};

use super::types::{Places, Root};

/// Where a `Shapes` is in `Places`, as the start of a path.
pub const PLACES: [&str; 5] = ["", "optional.", "list[0].", "map.key.", "held."];

/// A table of `Places` that has `shapes` at `place`.
pub fn placed(place: &str, shapes: &Value) -> Value {
    match place {
        "" => shapes.clone(),
        "list[0]." => json!({"list": [shapes]}),
        "map.key." => json!({"map": {"key": shapes}}),
        _ => json!({place.trim_end_matches('.'): shapes}),
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Way {
    File(Format),
    Environment,
    Arguments,
    /// `Node::set`, or a script for a model.
    Code,
}

pub const WAYS: [Way; 6] = [
    Way::File(Format::Toml),
    Way::File(Format::Json),
    Way::File(Format::Yaml),
    Way::Environment,
    Way::Arguments,
    Way::Code,
];

impl Way {
    /// What the origin of a value starts with or contains.
    pub fn origin(self) -> &'static [&'static str] {
        match self {
            Self::File(_) => &["<toml>:", "<json>:", "<yaml>:"],
            Self::Environment => &["APP_"],
            Self::Arguments => &["argument "],
            Self::Code => &["ways.rs:", "script:"],
        }
    }
}

pub enum Host {
    Node(Box<Node<Places>>),
    Model(Box<Model>),
}

impl Host {
    pub fn new(is_model: bool) -> Self {
        if !is_model {
            return Self::Node(Box::new(Node::new(Scope::project("/base"))));
        }
        let mut model = Model::new(Scope::project("/base"));
        model.apply(Root).unwrap();
        Self::Model(Box::new(model))
    }

    pub fn is_model(&self) -> bool {
        matches!(self, Self::Model(_))
    }

    /// What the paths in this host start with.
    pub fn root(&self) -> &'static str {
        if self.is_model() { "root." } else { "" }
    }

    pub fn load(&mut self, source: Source) -> enhance::Result<()> {
        match self {
            Self::Node(node) => node.load(source),
            Self::Model(model) => model.load(source),
        }
    }

    pub fn write(&mut self, way: Way, place: &str, shapes: &Value) -> enhance::Result<()> {
        let start = format!("{}{place}", self.root());
        let mut pairs = Vec::new();
        flatten(start.trim_end_matches('.'), shapes, &mut pairs);
        let typed_in = pairs.iter().map(|(path, value)| (path, shell_text(value)));
        let source = match (way, &mut *self) {
            (Way::File(format), _) => {
                let file = placed(place, shapes);
                let file = if self.is_model() { json!({"root": file}) } else { file };
                Source::text(format, format.write(&ours(&file))?)
            }
            (Way::Environment, _) => {
                Source::env_from("APP", typed_in.map(|(path, text)| (variable(path), text)))
            }
            (Way::Arguments, _) => {
                Source::args(typed_in.map(|(path, text)| format!("{path}={text}")))
            }
            (Way::Code, Self::Node(node)) => {
                let mut entries = shapes.as_object().unwrap().iter();
                return entries
                    .try_for_each(|(key, value)| node.set(&format!("{place}{key}"), ours(value)));
            }
            (Way::Code, Self::Model(model)) => {
                let mut statements = String::new();
                for (key, value) in shapes.as_object().unwrap() {
                    let value = value.to_string().replace('{', "#{");
                    statements += &format!("{place}{key} = {value}\n");
                }
                let script = format!("model {{ root {{\n{statements}}} }}");
                return model.apply(Script::compile("script", script)?);
            }
        };
        self.load(source)
    }

    pub fn get(&self, path: &str) -> enhance::Result<Value> {
        let value = match self {
            Self::Node(node) => node.get(path),
            Self::Model(model) => model.value(&format!("root.{path}")),
        };
        Ok(serde_json::to_value(value?).unwrap())
    }

    /// The report of a node, or that of a model with its explanation of `path`.
    pub fn account_of(&self, path: &str) -> enhance::Result<String> {
        Ok(match self {
            Self::Node(node) => node.report().to_string(),
            Self::Model(model) => {
                format!("{}\n{}", model.report()?, model.explain(&format!("root.{path}"))?)
            }
        })
    }

    pub fn origin(&self, path: &str) -> Option<Origin> {
        match self {
            Self::Node(node) => node.origin(path),
            Self::Model(model) => Closed::origin(&model.get::<Places>("root").ok()?, path),
        }
    }

    /// The export with secrets, the plain one, and the overrides.
    pub fn exports(&self) -> enhance::Result<[enhance::Value; 3]> {
        Ok(match self {
            Self::Node(node) => {
                [node.export_with_secrets()?, node.export()?, node.export_overrides()?]
            }
            Self::Model(model) => {
                [model.export_with_secrets()?, model.export()?, model.export_overrides()?]
            }
        })
    }

    pub fn warnings(&self) -> Vec<Problem> {
        match self {
            Self::Node(node) => node.warnings().to_vec(),
            Self::Model(model) => model.warnings(),
        }
    }

    pub fn finish(self) -> enhance::Result<()> {
        match self {
            Self::Node(node) => node.finish().map(drop),
            Self::Model(model) => model.close_all(),
        }
    }
}

fn ours(value: &Value) -> enhance::Value {
    serde_json::from_value(value.clone()).unwrap()
}

/// Adds the path of each value in `value` that is not a table.
fn flatten<'v>(path: &str, value: &'v Value, pairs: &mut Vec<(String, &'v Value)>) {
    let Some(table) = value.as_object() else { return pairs.push((path.to_owned(), value)) };
    for (key, part) in table {
        flatten(format!("{path}.{key}").trim_start_matches('.'), part, pairs);
    }
}

fn shell_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(elements) => Vec::from_iter(elements.iter().map(shell_text)).join(","),
        other => other.to_string(),
    }
}

fn variable(path: &str) -> String {
    let words = path.replace("outFile", "out_file").replace(['.', '-', '['], "_").replace(']', "");
    format!("APP_{}", words.to_uppercase())
}
