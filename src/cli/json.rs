//! Problems in the form that `check --format json` gives to editors.

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::Problem;
use enhance_runtime::value::{Map, Value};

use crate::config::Format;

pub(super) fn document(errors: &[Problem], warnings: &[Problem]) -> String {
    let errors = errors.iter().map(|problem| describe(problem, "error"));
    let warnings = warnings.iter().map(|problem| describe(problem, "warning"));
    let document = Map::from_iter([("problems", errors.chain(warnings).collect::<Value>())]);
    // Text, whole numbers and null can always be written.
    Format::Json.write(&document.into()).unwrap_or_default()
}

fn describe(problem: &Problem, severity: &str) -> Map {
    let origin = problem.origin();
    let end = origin.and_then(|origin| match origin.place() {
        Place::Text { text, end, .. } => Some(text.position(*end as usize)),
        _ => None,
    });
    Map::from_iter([
        ("severity", Value::from(severity)),
        ("kind", problem.kind().name().into()),
        ("message", problem.message().into()),
        ("path", problem.path().into()),
        ("origin", origin.map(Origin::to_string).into()),
        ("file", origin.and_then(Origin::file).map(|file| file.display().to_string()).into()),
        ("line", origin.and_then(Origin::line).into()),
        ("column", origin.and_then(Origin::column).into()),
        ("end_line", end.map(|(line, _)| line).into()),
        ("end_column", end.map(|(_, column)| column).into()),
        ("notes", problem.notes().iter().collect()),
        ("help", problem.help().into()),
    ])
}
