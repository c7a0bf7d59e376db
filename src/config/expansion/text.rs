//! Expanding one template, once the values that it reads are known.

use enhance_engine::read::View;
use enhance_engine::secrecy::{CopiedValue, Sensitivity, combined, sensitivity_at};
use enhance_runtime::argument::Argument;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::value::Value;

use super::spot::Spot;
use super::templates::Template;
use crate::config::interpolate::Interpolator;
use crate::config::limits;
use crate::config::template::{self, TemplatePart};
use crate::variables::environment_help;

/// Reads the value that a whole path leads to.
pub(super) type ReadPath<'a> = dyn FnMut(&[Segment]) -> Result<CopiedValue, Problem> + 'a;

/// A template, and the value that it is written to.
pub(super) struct TextExpansion<'a> {
    pub interpolator: &'a Interpolator,
    pub template: &'a Template,
    pub target: View<'a>,
    /// The path of `target`.
    pub root: &'a [Segment],
}

impl TextExpansion<'_> {
    pub fn expand(&self, read: &mut ReadPath<'_>) -> Result<Item, Problem> {
        let item = self.data(read).map_err(|problem| self.placed(problem))?;
        Ok(item.at(self.template.origin.clone()))
    }

    /// Points `problem` at the template, which an excerpt shows unless it may be a secret.
    pub fn placed(&self, problem: Problem) -> Problem {
        let problem = problem.with_path(self.path()).with_origin(self.template.origin.clone());
        if self.may_be_secret() {
            problem.about_key()
        } else {
            problem.revealing(Disclosure::Entry)
        }
    }

    fn path(&self) -> String {
        print_path(&[self.root, &self.template.path].concat())
    }

    fn may_be_secret(&self) -> bool {
        sensitivity_at(self.target, &self.template.path).may_be_secret()
    }

    /// The shape of the property. Only the value knows that of an extension.
    fn shape(&self) -> Option<&'static Shape> {
        let found =
            self.target.locate(&self.template.path).ok().filter(|found| found.rest.is_empty());
        let schema = found.map(|found| found.view.schema).or(self.template.spot.schema)?;
        Some(&schema.core().shape)
    }

    fn data(&self, read: &mut ReadPath<'_>) -> Result<Data, Problem> {
        let parts = template::parse(&self.template.text).map_err(|problem| {
            if problem.names().is_empty() {
                problem
            } else {
                self.without_secret_reference(problem)
            }
        })?;
        let mut joined = String::new();
        let mut derivations = Vec::new();
        for part in &parts {
            match part {
                TemplatePart::Literal(text) => joined.push_str(text),
                TemplatePart::Variable { name, fallback } => {
                    let value = self.interpolator.variable(name, *fallback);
                    joined.push_str(
                        &value.map_err(|problem| self.without_secret_reference(problem))?,
                    );
                }
                TemplatePart::Path(path) => {
                    let copy = self.read(path, read)?;
                    // A string that is only `${path}` keeps the type, so it can copy a list or a table.
                    if parts.len() == 1 && !self.needs_parsing(copy.value()) {
                        let item =
                            copy.into_data(&self.template.origin).at(self.template.origin.clone());
                        self.check_secrets(
                            &item,
                            path,
                            &mut self.template.path.clone(),
                            self.template.spot,
                        )?;
                        let derivation = item.origin.derivation().cloned().unwrap_or_default();
                        return Ok(Data::Derived(Box::new(item.data), derivation));
                    }
                    let derivation = copy.derivation();
                    if derivation.secrecy.is_secret() {
                        self.check_place(path, &self.template.path, self.template.spot)?;
                    }
                    joined.push_str(&as_text(copy.value(), path)?);
                    derivations.push(derivation);
                }
            }
        }
        let is_one_variable = matches!(parts[..], [TemplatePart::Variable { .. }]);
        let data = if is_one_variable || self.is_number_or_boolean() {
            Data::UntypedText(joined)
        } else {
            Data::Value(joined.into())
        };
        Ok(match combined(&derivations) {
            Some(derivation) => Data::Derived(Box::new(data), derivation),
            None => data,
        })
    }

    fn is_number_or_boolean(&self) -> bool {
        use ScalarKind::{BigDecimal, BigInteger, Bool, Float, Integer};
        matches!(
            self.shape(),
            Some(Shape::Scalar(Bool | Integer { .. } | Float | BigInteger | BigDecimal, _))
        )
    }

    /// Whether `value` is a string for a number, or the reverse. A reference has to be in quotes, so
    /// its author cannot fix that by adding or removing them.
    fn needs_parsing(&self, value: &Value) -> bool {
        match value {
            Value::String(_) => self.is_number_or_boolean(),
            Value::Path(path) if path.to_str().is_none() => false,
            Value::Number(_) | Value::Bool(_) | Value::Path(_) => {
                matches!(self.shape(), Some(Shape::Scalar(ScalarKind::Text, _)))
            }
            _ => false,
        }
    }

    fn read(&self, path: &[Segment], read: &mut ReadPath<'_>) -> Result<CopiedValue, Problem> {
        let copy = read(path).map_err(|problem| {
            let wanted = print_path(path);
            let help =
                environment_help(&wanted).filter(|_| problem.kind() == ProblemKind::UnknownName);
            let note = format!("`{}` reads it with `${{{wanted}}}`", self.path());
            self.without_secret_reference(problem.with_note(note).with_optional_help(help))
        })?;
        let limits = self.interpolator.limits();
        let depth = self.root.len() + self.template.path.len();
        if !limits::nests_within(copy.value(), limits.depth.saturating_add(1).saturating_sub(depth))
        {
            return Err(limits.too_deep());
        }
        self.interpolator.charge(copy.value())?;
        Ok(copy)
    }

    /// Checks where each secret part of `item`, the copy of `source`, would go.
    fn check_secrets(
        &self,
        item: &Item,
        source: &[Segment],
        path: &mut Vec<Segment>,
        spot: Spot,
    ) -> Result<(), Problem> {
        if item.origin.secrecy().is_secret() {
            return self.check_place(source, path, spot);
        }
        let parts: Vec<_> = match &item.data {
            Data::Table(entries) => entries
                .iter()
                .map(|entry| (Segment::Key(entry.key.to_string()), &entry.item))
                .collect(),
            Data::List(elements) => (0..).map(Segment::Index).zip(elements).collect(),
            _ => Vec::new(),
        };
        for (segment, part) in parts {
            let spot = spot.enter(&segment, &mut Vec::new());
            path.push(segment);
            self.check_secrets(part, source, path, spot)?;
            path.pop();
        }
        Ok(())
    }

    /// The author of a file must not move a secret to a plain field, which the program may print.
    fn check_place(&self, source: &[Segment], path: &[Segment], spot: Spot) -> Result<(), Problem> {
        let is_lazy = spot.is_lazy
            || self.target.locate(path).is_ok_and(|found| found.view.lazy_cell().is_some());
        if is_lazy || sensitivity_at(self.target, path) == Sensitivity::Marked {
            return Ok(());
        }
        let message =
            format!("`{}` holds a secret, and `{}` would show it", print_path(source), self.path());
        Err(Problem::new(ProblemKind::InvalidValue, message).with_help(
            "a secret can be copied only to a property that is marked `secret`, or to a `Property`",
        ))
    }

    /// In a secret, what looks like a reference may be part of a password, so it is not quoted.
    fn without_secret_reference(&self, problem: Problem) -> Problem {
        if problem.kind() == ProblemKind::Limit || !self.may_be_secret() {
            return problem;
        }
        let message =
            format!("`{}` refers to a path or a variable that has no usable value", self.path());
        Problem::new(problem.kind(), message)
            .with_note("the reference is not shown, since the property is secret")
            .with_help("fix the reference, or write `$${` for a literal `${`")
    }
}

fn as_text(value: &Value, path: &[Segment]) -> Result<String, Problem> {
    let kind = match value {
        Value::Path(raw) if raw.to_str().is_none() => "a path that is not UTF-8",
        Value::Null | Value::List(_) | Value::Map(_) => value.type_name(),
        scalar => return Ok(scalar.to_string()),
    };
    let message = format!("`{}` is {kind}, which cannot be part of a string", print_path(path));
    Err(Problem::new(ProblemKind::InvalidValue, message))
}
