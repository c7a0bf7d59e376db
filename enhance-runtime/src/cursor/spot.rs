//! A place that is being written, whether or not a value stands there yet.

use crate::convert::{Conversion, Leniency, Raw, Refusal};
use crate::data::Data;
use crate::origin::{Origin, Place};
use crate::problem::wording::{MASK, brief};
use crate::problem::{Problem, ProblemKind};
use crate::read::{Export, View};
use crate::route::{Step, Trail};
use crate::schema::{ScalarKind, Schema, Shape};
use crate::session::Session;
use crate::value::Value;

/// Where a write is going, and what holds there.
pub(crate) struct Spot<'a> {
    pub session: &'a mut Session,
    pub trail: Trail<'a>,
    pub terms: Terms,
}

/// What the way to a place has established.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The type that declares the nearest property.
    pub owner: &'static Schema,
    /// Whether that type opted into `coerce`.
    pub coerces: bool,
    /// Whether the value's own names appear on the owner.
    pub is_flattened: bool,
    pub is_secret: bool,
    /// Whether sources add to the list here.
    pub appends: bool,
    /// Whether an argument set something that this lies inside.
    pub is_held: bool,
    /// Whether the value is still being built, so that writes to it need no undo and no record.
    pub is_detached: bool,
    /// The outermost struct whose default reaches down to here.
    pub outer_default: Option<&'static Schema>,
    /// How many steps it lies above.
    pub steps_from_default: u8,
    /// Whether the text being converted stands where only a variant's name can.
    pub names_variant: bool,
}

impl Terms {
    pub fn root(owner: &'static Schema) -> Self {
        Self {
            owner,
            coerces: owner.about.enhancements.coerce,
            is_flattened: false,
            is_secret: false,
            appends: false,
            is_held: false,
            is_detached: false,
            outer_default: None,
            steps_from_default: 0,
            names_variant: false,
        }
    }
}

impl Spot<'_> {
    pub fn reborrow(&mut self) -> Spot<'_> {
        Spot { session: self.session, trail: self.trail, terms: self.terms }
    }

    pub fn below<'s>(&'s mut self, step: Step<&'s str>) -> Spot<'s> {
        let mut terms = self.terms;
        if step != Step::Inner {
            (terms.appends, terms.is_flattened) = (false, false);
        }
        terms.steps_from_default = terms.steps_from_default.saturating_add(1);
        let trail = match step {
            Step::Key(key) if terms.is_secret => Trail::Hidden(&self.trail, key),
            _ => Trail::Below(&self.trail, step),
        };
        if !matches!(step, Step::Field(..) | Step::Inner) {
            terms.outer_default = None;
        }
        Spot { session: self.session, trail, terms }
    }

    /// Runs `work`, and gives its result unless it reported a problem.
    pub fn unless_reported<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.session.problems.len();
        work(self).filter(|_| self.session.problems.len() == before)
    }

    fn placed(&self, problem: Problem, origin: &Origin) -> Problem {
        let conceals = problem.conceals_value() || self.terms.is_secret;
        let problem =
            if problem.path().is_empty() { problem.with_path(self.trail.path()) } else { problem };
        problem.with_origin(origin.clone()).concealing_value(conceals)
    }

    pub fn report(&mut self, problem: Problem, origin: &Origin) {
        let problem = self.placed(problem, origin);
        self.session.problems.push(problem);
    }

    pub fn warn(&mut self, problem: Problem, origin: &Origin) {
        let problem = self.placed(problem, origin);
        self.session.warnings.push(problem);
    }

    /// What messages call this place: "`compression.level` of Compression".
    pub fn subject(&self) -> String {
        match self.trail.path() {
            path if path.is_empty() => self.terms.owner.name(),
            path if matches!(self.trail, Trail::Root(_))
                || self.terms.owner.is_dynamic_extension() =>
            {
                format!("`{path}`")
            }
            path => format!("`{path}` of {}", self.terms.owner.name()),
        }
    }

    /// Reports that `data` cannot become a `schema`.
    #[cold]
    pub fn refuse(
        &mut self,
        schema: &'static Schema,
        data: &Data,
        origin: &Origin,
        refusal: Refusal,
    ) {
        let value = match data {
            Data::Call(call) => return self.refuse_call(schema, &call.name, origin),
            Data::Typed(value, schema) => {
                View::bare(&**value, schema).export(Export::REPORT).unwrap_or_default()
            }
            data => data.to_value(),
        };
        // A table or a list in the wrong place may well hold secrets meant for the right one.
        let is_compound = matches!(value, Value::List(_) | Value::Map(_));
        let conceals = self.terms.is_secret
            || schema.may_hold_secrets()
            || (is_compound && self.terms.owner.may_hold_secrets());
        let is_name = self.terms.names_variant || matches!(refusal, Refusal::NotKnown(Some(_)));
        let masks = self.terms.is_secret || (conceals && !is_name);
        let shown = if masks && !value.is_null() { MASK.to_owned() } else { brief(&value) };
        let given = match data {
            Data::Lazy(supplier) => supplier
                .provides()
                .map_or("a provider".to_owned(), |it| format!("a provider of {}", it.name())),
            Data::Empty => "`Empty`".to_owned(),
            Data::Reset => "`Reset`".to_owned(),
            Data::Typed(_, schema) => format!("{shown} ({})", schema.name()),
            _ if value.is_null() => shown,
            _ if masks && is_compound && !self.terms.is_secret => value.type_name().to_owned(),
            _ => format!("{shown} ({})", value.type_name()),
        };
        let (kind, reason, help) = match refusal {
            Refusal::WrongKind => {
                (ProblemKind::InvalidValue, None, self.hint(schema, data, &value, origin))
            }
            // A converter's own words may quote the value.
            Refusal::Because(_)
                if conceals && matches!(schema.shape, Shape::Scalar(ScalarKind::Custom(_), _)) =>
            {
                (ProblemKind::InvalidValue, None, None)
            }
            Refusal::Because(reason) => (ProblemKind::InvalidValue, Some(reason), None),
            Refusal::NotKnown(help) => (ProblemKind::InvalidValue, None, help.filter(|_| !masks)),
            Refusal::Ambiguous(reason) => (ProblemKind::Ambiguous, Some(reason), None),
        };
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        let problem =
            Problem::new(kind, format!("cannot set {} to {given}{reason}", self.subject()))
                .with_note(format!("accepted: {}", schema.accepts()))
                .concealing_value(conceals);
        self.report(help.into_iter().fold(problem, Problem::with_help), origin);
    }

    fn refuse_call(&mut self, schema: &'static Schema, method: &str, origin: &Origin) {
        let help = match schema.core().shape {
            Shape::List(_) if schema.grows() => "add to it with `+=`, or replace it with `=`",
            Shape::Map(_) => "set one of its keys with `=`",
            _ => "set it with `=`",
        };
        let message = format!("{} has no method `{method}`", self.subject());
        self.session.has_missed = true;
        let problem = Problem::new(ProblemKind::UnknownName, message).with_help(help);
        self.report(problem.concealing_value(true), origin);
    }

    fn hint(&self, schema: &Schema, data: &Data, value: &Value, origin: &Origin) -> Option<String> {
        // Only whoever writes Rust can give a type an attribute.
        let or_coerce = |hint: &str, what: &str| match origin.place() {
            Place::Code(_) => {
                format!("{hint}; {what} only where the owner has `#[enhance(coerce)]`")
            }
            _ => hint.to_owned(),
        };
        let is_scalar = !matches!(value, Value::Null | Value::List(_) | Value::Map(_));
        let mut coercing = Conversion::new(&self.session.scope, Leniency::Coerce);
        let hint = match (&schema.shape, data) {
            (_, Data::Lazy(_)) => "only a `Property` of a matching type can follow a provider",
            (_, Data::Empty) => "this type has no empty value",
            (_, Data::Reset) => "only a declared property has a default to go back to",
            _ if value.is_null() => "only an optional property can be cleared",
            _ if !is_scalar || self.terms.coerces => return None,
            (Shape::Scalar(ScalarKind::Text | ScalarKind::Custom(_), _), _) => "write it in quotes",
            (
                Shape::Scalar(
                    ScalarKind::Bool | ScalarKind::Integer { .. } | ScalarKind::Float,
                    ops,
                ),
                _,
            ) if ops.build(Raw::of(value), &mut coercing).is_ok() => {
                return Some(or_coerce("write it without quotes", "text is converted"));
            }
            (Shape::List(_), _) => {
                return Some(or_coerce("write it in brackets", "one value becomes a list"));
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    pub fn leniency(&self, grammar: crate::write::Grammar) -> Leniency {
        match grammar {
            _ if self.terms.coerces => Leniency::Coerce,
            crate::write::Grammar::Words => Leniency::ParseText,
            _ => Leniency::Strict,
        }
    }
}
