//! What the `${..}` of one source share: the environment, and a budget for what they copy.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use enhance_engine::long_paths::SHORT_PATH;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::value::Value;

use super::source::ReadOptions;
use super::template::{self, TemplatePart};
use super::{Limits, environment, limits};

/// Rejects `item` if its templates would take too much memory. Each keeps a copy of its own path, so
/// a long name is copied for every template under it.
pub(super) fn check_template_paths(item: &Item, limits: &Limits) -> Result<(), Problem> {
    if long_path_bytes(&item.data, 0) <= limits.expansion {
        return Ok(());
    }
    Err(limits
        .expands_too_far("references")
        .with_note("each `${..}` also counts the length of the keys above it, if they are long")
        .with_origin(item.origin.clone())
        .about_key())
}

/// The sum of what each template's path has beyond a short one. `length` is that of the path so far.
fn long_path_bytes(data: &Data, length: usize) -> usize {
    match data {
        Data::Value(value) => long_path_bytes_in_value(value, length),
        Data::List(items) => items.iter().map(|item| long_path_bytes(&item.data, length)).sum(),
        Data::Table(entries) => entries
            .iter()
            .map(|entry| long_path_bytes(&entry.item.data, length + entry.key.len()))
            .sum(),
        _ => 0,
    }
}

fn long_path_bytes_in_value(value: &Value, length: usize) -> usize {
    match value {
        Value::String(text) if text.contains("${") => length.saturating_sub(SHORT_PATH),
        Value::List(parts) => parts.iter().map(|part| long_path_bytes_in_value(part, length)).sum(),
        Value::Map(map) => {
            map.iter().map(|(key, part)| long_path_bytes_in_value(part, length + key.len())).sum()
        }
        _ => 0,
    }
}

/// Expands the layers of one source, which share a budget.
pub(super) struct Interpolator {
    variables: environment::Environment,
    limits: Limits,
    spent: AtomicUsize,
}

impl Interpolator {
    pub fn new(options: &ReadOptions) -> Self {
        Self { variables: environment::variables(options), limits: options.limits, spent: 0.into() }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Expands the name of a file to extend. No property has a value yet, so only environment
    /// variables can be read.
    pub fn expand_file_name(&self, text: &str) -> Result<String, Problem> {
        let mut name = String::new();
        for part in template::parse(text)? {
            match part {
                TemplatePart::Literal(text) => name.push_str(text),
                TemplatePart::Variable { name: variable, fallback } => {
                    name.push_str(&self.variable(variable, fallback)?);
                }
                TemplatePart::Path(_) => {
                    let message = "the name of a file to extend cannot refer to a property";
                    return Err(Problem::new(ProblemKind::InvalidValue, message)
                        .with_help("use `${env:NAME}`, or write `$${` for a literal `${`"));
                }
            }
        }
        Ok(name)
    }

    /// Text that changes whenever one of the variables called `names` does.
    pub fn describe_variables(&self, names: &BTreeSet<String>) -> String {
        let values: Vec<_> =
            names.iter().map(|name| self.variables.get(OsStr::new(name))).collect();
        format!("{values:?}")
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.limits.expansion
    }

    /// Counts `value` against the expansion limit.
    pub fn charge(&self, value: &Value) -> Result<(), Problem> {
        self.spent.fetch_add(limits::cost(value), Ordering::Relaxed);
        if self.is_exhausted() { Err(self.limits.expands_too_far("references")) } else { Ok(()) }
    }

    /// As in a shell, the fallback is also used for a variable that is set and empty.
    pub fn variable(&self, name: &str, fallback: Option<&str>) -> Result<String, Problem> {
        let value = self.variables.get(OsStr::new(name));
        let text = match (value.filter(|value| fallback.is_none() || !value.is_empty()), fallback) {
            (Some(value), _) => value.to_str().ok_or_else(|| {
                let message = format!("the environment variable `{name}` is not UTF-8");
                Problem::new(ProblemKind::InvalidValue, message)
            })?,
            (None, Some(fallback)) => fallback,
            (None, None) => {
                let message = format!("the environment variable `{name}` is not set");
                let help = format!("set it, or give a fallback: `${{env:{name}:-fallback}}`");
                return Err(Problem::new(ProblemKind::Missing, message).with_help(help));
            }
        };
        self.charge(&text.into())?;
        Ok(text.to_owned())
    }
}
