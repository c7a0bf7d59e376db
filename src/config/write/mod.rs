//! Writing a [`Value`] as text that loads back equal.

mod json;
pub(crate) mod scalar;
mod toml;
mod yaml;

use enhance_runtime::path::{push_index, push_key};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::value::Value;

use super::{Format, limits};

/// Keeps the writers, which recurse, within a thread's stack.
const MAX_DEPTH: usize = 512;

impl Format {
    /// Writes `value` as text that loads back to an equal value.
    ///
    /// # Errors
    ///
    /// Names each part that the format cannot express: a path that is not UTF-8, a float that is
    /// not finite in JSON, and in TOML a null that does not clear an optional scalar.
    pub fn write(self, value: &Value) -> Result<String> {
        check(self, value)?;
        match (self, value) {
            (Self::Toml, Value::Map(map)) => Ok(toml::document(map)),
            (Self::Toml, other) => {
                let message =
                    format!("a TOML document is a table, and this is {}", other.type_name());
                let problem = Problem::new(ProblemKind::Unsupported, message);
                Err(problem.with_help("put it under a key, or write JSON or YAML").into())
            }
            (Self::Json, _) => Ok(json::document(value)),
            (Self::Yaml, _) => Ok(yaml::document(value)),
        }
    }
}

/// Finds every part of `value` that `format` cannot express.
pub(crate) fn check(format: Format, value: &Value) -> Result<()> {
    if !limits::nests_within(value, MAX_DEPTH) {
        let message = format!("cannot write a value that nests deeper than {MAX_DEPTH} levels");
        return Err(Problem::new(ProblemKind::Limit, message).into());
    }
    let mut problems = Vec::new();
    check_part(format, value, &mut String::new(), &mut problems);
    Error::check(problems)
}

fn check_part(format: Format, value: &Value, path: &mut String, problems: &mut Vec<Problem>) {
    let length = path.len();
    let (what, help) = match value {
        Value::List(elements) => {
            for (position, element) in elements.iter().enumerate() {
                push_index(path, position);
                check_part(format, element, path, problems);
                path.truncate(length);
            }
            return;
        }
        Value::Map(map) => {
            for (key, part) in
                map.iter().filter(|(key, part)| !(part.is_null() && map.is_cleared_scalar(key)))
            {
                push_key(path, key);
                check_part(format, part, path, problems);
                path.truncate(length);
            }
            return;
        }
        Value::Null if format == Format::Toml => ("null", "write JSON or YAML"),
        Value::Number(number) if format == Format::Json && scalar::non_finite(number).is_some() => {
            ("a float that is not finite", "write TOML or YAML")
        }
        Value::Path(raw) if raw.to_str().is_none() => {
            ("a path that is not UTF-8", "rename the file or directory")
        }
        _ => return,
    };
    let subject = if path.is_empty() { "the value".to_owned() } else { format!("`{path}`") };
    let message = format!("{subject} is {what}, which {} cannot express", format.title());
    problems.push(
        Problem::new(ProblemKind::Unsupported, message).with_path(path.as_str()).with_help(help),
    );
}
