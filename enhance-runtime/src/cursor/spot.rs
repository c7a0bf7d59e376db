//! A place that is being written, whether or not a value stands there yet.

use crate::convert::{Conversion, Leniency, Raw, Refusal};
use crate::data::Data;
use crate::origin::Origin;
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
        Spot { session: self.session, trail: Trail::Below(&self.trail, step), terms }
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
        let shown = if conceals && !value.is_null() { MASK.to_owned() } else { brief(&value) };
        let given = match data {
            Data::Lazy(supplier) => supplier
                .provides()
                .map_or("a provider".to_owned(), |it| format!("a provider of {}", it.name())),
            Data::Empty => "`Empty`".to_owned(),
            Data::Reset => "`Reset`".to_owned(),
            Data::Typed(_, schema) => format!("{shown} ({})", schema.name()),
            _ if value.is_null() => shown,
            _ => format!("{shown} ({})", value.type_name()),
        };
        let (kind, reason, help) = match refusal {
            Refusal::WrongKind => {
                (ProblemKind::InvalidValue, None, self.hint(schema, data, &value))
            }
            // A converter's own words may quote the value.
            Refusal::Because(_)
                if conceals && matches!(schema.shape, Shape::Scalar(ScalarKind::Custom(_), _)) =>
            {
                (ProblemKind::InvalidValue, None, None)
            }
            Refusal::Because(reason) => (ProblemKind::InvalidValue, Some(reason), None),
            Refusal::NotKnown(help) => {
                (ProblemKind::InvalidValue, None, help.filter(|_| !conceals))
            }
            Refusal::Ambiguous(reason) => (ProblemKind::Ambiguous, Some(reason), None),
        };
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        let problem =
            Problem::new(kind, format!("cannot set {} to {given}{reason}", self.subject()))
                .with_note(format!("accepted: {}", schema.accepts()))
                .concealing_value(conceals);
        self.report(help.into_iter().fold(problem, Problem::with_help), origin);
    }

    fn hint(&self, schema: &Schema, data: &Data, value: &Value) -> Option<String> {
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
                "write it without quotes; text is converted only where the owner has `#[enhance(coerce)]`"
            }
            (Shape::List(_), _) => {
                "write it in brackets; one value becomes a list only where the owner has `#[enhance(coerce)]`"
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
