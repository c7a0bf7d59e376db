//! The promises that hold for every source.

use enhance::config::{Format, Limits};
use enhance::prelude::*;
use enhance::{Error, Result, Value};
use enhance_runtime::path::{parse_path, print_path};

use crate::subject::{self, Rich, SECRET};

const FORMATS: [Format; 3] = [Format::Toml, Format::Json, Format::Yaml];

/// Low enough that an input of a few kilobytes stays quick, and can reach them.
pub const LIMITS: Limits = Limits::new().max_depth(24).max_expansion(1 << 15);

/// The text of `input` as the parsers will see it.
pub fn text(input: &[u8]) -> String {
    let text = String::from_utf8_lossy(input).replace("\r\n", "\n").replace('\r', "\n");
    text.trim_start_matches('\u{feff}').to_owned()
}

/// The result's value. An error must be fit to show.
pub fn shown<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(check_error).ok()
}

fn check_error(error: &Error) {
    assert!(!error.problems().is_empty());
    check_output(&error.to_string());
    check_output(&enhance::render(error));
    for problem in error.problems() {
        let path = problem.path();
        let is_printed = !path.is_empty() && problem.kind() != ProblemKind::InvalidPath;
        assert!(!is_printed || parse_path(path).is_ok(), "bad path {path:?} in: {problem}");
    }
}

pub fn check_output(text: &str) {
    assert!(!text.contains(SECRET), "a secret in: {text}");
    assert!(!text.contains(&SECRET.escape_debug().to_string()), "a secret in: {text}");
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "a control in: {text:?}");
}

/// Equality under which NaN equals itself.
pub fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => {
            a == b || a.as_f64().is_nan() && b.as_f64().is_nan()
        }
        (Value::List(a), Value::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (Value::Map(a), Value::Map(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same(a, b)))
        }
        _ => a == b,
    }
}

/// All that a node can say of itself.
pub fn snapshot(node: &Node<Rich>) -> String {
    let export = node.export_with_secrets().unwrap();
    let keys = export.as_map().unwrap().keys();
    let origins: Vec<_> = keys.map(|key| node.origin(key)).collect();
    format!("{export} {origins:?} {}", node.warnings().len())
}

/// A tree that is written in any format reads back the same.
pub fn check_tree(tree: &Value) {
    for format in FORMATS {
        let Some(text) = shown(format.write(tree)) else { continue };
        let again = subject::tree(Source::text(format, &text));
        assert!(again.as_ref().is_ok_and(|it| same(it, tree)), "{tree}\nas {text}\nis {again:?}");
    }
}

/// A load that fails changes nothing, and one that succeeds can be exported and loaded again.
pub fn check_node(source: &Source) {
    let mut node = subject::node();
    let before = snapshot(&node);
    if shown(node.load(source)).is_none() {
        return assert_eq!(snapshot(&node), before);
    }
    let after = snapshot(&node);
    if after == before {
        return;
    }
    check_output(&enhance::render_warnings(node.warnings()));
    check_export(&node);
    // The same again, but from a full node, and made to fail.
    let undone = node.load(Twice(source));
    assert!(undone.is_err());
    assert_eq!(snapshot(&node), after);
    shown(node.finish());
}

/// A source, and then one that is refused.
struct Twice<'a>(&'a Source);

impl enhance::Load for Twice<'_> {
    fn load_into(self, target: &mut enhance_engine::write::Cursor<'_>) {
        self.0.load_into(target);
        Source::args(["jobs=-1"]).load_into(target);
    }
}

pub fn check_export(node: &Node<Rich>) {
    let export = node.export().unwrap();
    check_output(&export.to_string());
    for format in FORMATS {
        let Some(text) = shown(format.write(&export)) else { continue };
        let mut copy = subject::node();
        let loaded = copy.load(Source::text(format, &text));
        assert!(loaded.is_ok(), "{text}\n{loaded:?}");
        let again = copy.export().unwrap();
        assert!(same(&again, &export), "{export}\ncame back from {format} as\n{again}");
    }
}

/// The same source as rules. They run only when the model closes.
pub fn check_model(source: &Source) {
    let mut model = subject::model();
    if shown(model.load(source)).is_some() {
        check_closing(&model);
    } else {
        assert_eq!(model.export().unwrap(), subject::model().export().unwrap());
    }
}

pub fn check_closing(model: &Model) {
    if shown(model.close_all()).is_some() {
        shown(model.export()).inspect(|export| check_output(&export.to_string()));
        shown(model.report()).inspect(|report| check_output(&report.to_string()));
        shown(model.explain("app.name")).inspect(|story| check_output(&story.to_string()));
    }
    check_output(&enhance::render_warnings(&model.warnings()));
}

/// Every promise for a document, and its tree if it has one.
pub fn check_document(source: Source) -> Result<Value> {
    let source = source.limits(LIMITS);
    let tree = subject::tree(source.clone());
    match &tree {
        Err(error) => check_error(error),
        Ok(tree) => {
            check_tree(tree);
            check_node(&source);
            if tree.get("app").or(tree.get("tasks")).is_some() {
                check_model(&source);
            }
        }
    }
    tree
}

/// A path that parses prints as one that parses to the same.
pub fn check_path(text: &str) {
    if let Ok(segments) = parse_path(text) {
        assert_eq!(parse_path(&print_path(&segments)), Ok(segments));
    }
}

pub fn is_over_a_limit(error: &Error) -> bool {
    error.problems().iter().any(|problem| problem.kind() == ProblemKind::Limit)
}
