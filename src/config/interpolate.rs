//! Replacing `${..}` in a layer's text.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};

use enhance_engine::read::View;
use enhance_engine::secrecy::{Sensitivity, sensitivity_at};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::{Segment, parse_path, print_path, push_index, push_key, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::value::Value;

use super::source::ReadOptions;
use super::template::{self, TemplatePart};
use super::{Limits, environment, limits};

/// What `${path}` reads. Paths are printed, and start at the node or the model.
pub(super) trait Lookup {
    fn value(&self, path: &str) -> Result<Value>;

    /// What is known of the secrecy of `path`.
    fn sensitivity(&self, path: &str) -> Sensitivity;
}

/// The sensitivity of the printed `path` below `view`.
pub(super) fn sensitivity_below(view: View<'_>, path: &str) -> Sensitivity {
    sensitivity_at(view, &parse_path(path).unwrap_or_default())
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

    /// Expands `item`, which is written at `path`, and returns whether it should still be written.
    /// Parts that fail are removed, so that one mistake gives one problem.
    pub fn expand(
        &self,
        item: &mut Item,
        path: &[Segment],
        lookup: &dyn Lookup,
        problems: &mut Vec<Problem>,
    ) -> bool {
        Expansion {
            interpolator: self,
            lookup,
            path: print_path(path),
            depth: path.len(),
            problems,
        }
        .item(item)
    }

    /// Text that changes whenever one of the variables called `names` does.
    pub fn describe_variables(&self, names: &BTreeSet<String>) -> String {
        let values: Vec<_> =
            names.iter().map(|name| self.variables.get(OsStr::new(name))).collect();
        format!("{values:?}")
    }

    fn is_exhausted(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.limits.expansion
    }

    /// Counts `value` against the expansion limit.
    fn charge(&self, value: Value) -> Result<Value, Problem> {
        self.spent.fetch_add(limits::cost(&value), Ordering::Relaxed);
        if self.is_exhausted() { Err(self.limits.expands_too_far("references")) } else { Ok(value) }
    }

    /// As in a shell, the fallback is also used for a variable that is set and empty.
    fn variable(&self, name: &str, fallback: Option<&str>) -> Result<Value, Problem> {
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
        Ok(text.into())
    }
}

/// The expansion of one item. Methods that return `bool` say whether to keep what they expanded.
struct Expansion<'a> {
    interpolator: &'a Interpolator,
    lookup: &'a dyn Lookup,
    path: String,
    depth: usize,
    problems: &'a mut Vec<Problem>,
}

impl Expansion<'_> {
    fn item(&mut self, item: &mut Item) -> bool {
        match &mut item.data {
            Data::Value(Value::String(text)) if text.contains("${") => {
                if self.interpolator.is_exhausted() {
                    return false;
                }
                match self.text(text) {
                    Ok(data) => item.data = data,
                    Err(problem) => {
                        let may_be_secret = self.lookup.sensitivity(&self.path).may_be_secret();
                        let problem =
                            problem.with_path(&self.path).with_origin(item.origin.clone());
                        self.problems.push(problem.disclosing(Disclosure::of_value(may_be_secret)));
                        return false;
                    }
                }
                true
            }
            Data::Value(Value::List(_) | Value::Map(_)) => {
                *item = mem::replace(&mut item.data, Data::Empty).at(item.origin.clone()).opened();
                self.item(item)
            }
            Data::Add(added) | Data::Remove(added) => {
                let mut inner = mem::replace(&mut **added, Data::Empty).at(item.origin.clone());
                let is_kept = self.item(&mut inner);
                **added = inner.data;
                is_kept
            }
            Data::At(segment, inner) => {
                self.below(inner, |path| push_segments(path, std::slice::from_ref(segment)))
            }
            Data::Table(entries) => {
                entries.retain_mut(|entry| {
                    self.below(&mut entry.item, |path| push_key(path, &entry.key))
                });
                true
            }
            Data::List(elements) => {
                let mut is_kept = true;
                for (position, element) in elements.iter_mut().enumerate() {
                    is_kept &= self.below(element, |path| push_index(path, position));
                }
                is_kept
            }
            _ => true,
        }
    }

    fn below(&mut self, item: &mut Item, step: impl FnOnce(&mut String)) -> bool {
        let length = self.path.len();
        step(&mut self.path);
        self.depth += 1;
        let is_kept = self.item(item);
        self.depth -= 1;
        self.path.truncate(length);
        is_kept
    }

    /// A string that is only `${path}` keeps the type of that value, so it can copy a list or a table.
    fn text(&self, text: &str) -> Result<Data, Problem> {
        let parts = template::parse(text)?;
        match &parts[..] {
            [TemplatePart::Path(path)] => Ok(Data::Value(self.read(path)?)),
            [TemplatePart::Variable { name, fallback }] => {
                Ok(Data::UntypedText(self.variable(name, *fallback)?))
            }
            parts => {
                let mut joined = String::new();
                for part in parts {
                    joined.push_str(&self.part_as_string(part)?);
                }
                Ok(Data::Value(joined.into()))
            }
        }
    }

    fn part_as_string(&self, part: &TemplatePart<'_>) -> Result<String, Problem> {
        let path = match part {
            TemplatePart::Literal(text) => return Ok((*text).to_owned()),
            TemplatePart::Variable { name, fallback } => return self.variable(name, *fallback),
            TemplatePart::Path(path) => path,
        };
        let kind = match self.read(path)? {
            Value::Path(raw) if raw.to_str().is_none() => "a path that is not UTF-8",
            value @ (Value::Null | Value::List(_) | Value::Map(_)) => value.type_name(),
            scalar => return Ok(scalar.to_string()),
        };
        let message = format!("`{}` is {kind}, which cannot be part of a text", print_path(path));
        Err(Problem::new(ProblemKind::InvalidValue, message))
    }

    fn variable(&self, name: &str, fallback: Option<&str>) -> Result<String, Problem> {
        let value = self
            .interpolator
            .variable(name, fallback)
            .map_err(|problem| self.without_secret_reference(problem))?;
        Ok(self.interpolator.charge(value)?.to_string())
    }

    /// In a secret, what looks like a reference may be part of a password, so it is not quoted.
    fn without_secret_reference(&self, problem: Problem) -> Problem {
        if !self.lookup.sensitivity(&self.path).may_be_secret() {
            return problem;
        }
        let message =
            format!("`{}` refers to a path or a variable that has no usable value", self.path);
        Problem::new(problem.kind(), message)
            .with_note("the reference is not shown, since the property is secret")
            .with_help("mend the reference, or write `$${` for a literal `${`")
    }

    fn read(&self, path: &[Segment]) -> Result<Value, Problem> {
        let path = print_path(path);
        let value = self.lookup.value(&path).map_err(|error| {
            let note = format!("`{}` asks for it with `${{{path}}}`", self.path);
            self.without_secret_reference(error.into_problems().swap_remove(0).with_note(note))
        })?;
        if self.lookup.sensitivity(&path).may_be_secret()
            && self.lookup.sensitivity(&self.path) != Sensitivity::Marked
        {
            let message = format!("`{path}` holds a secret, and `{}` would show it", self.path);
            let help = "a secret can be copied only to a property that is marked `secret`";
            return Err(Problem::new(ProblemKind::InvalidValue, message).with_help(help));
        }
        let levels_left =
            self.interpolator.limits.depth.saturating_add(1).saturating_sub(self.depth);
        if !limits::nests_within(&value, levels_left) {
            return Err(self.interpolator.limits.too_deep());
        }
        self.interpolator.charge(value)
    }
}
