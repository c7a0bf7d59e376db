//! Building a value of an untagged enum, by trying its variants.

use enhance_runtime::conversion::Rejection;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::names::{Matches, is_old_name};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{Enum, Schema, Shape, Variant, variant_named};
use enhance_runtime::source::SourceKind;
use enhance_runtime::value::Value;
use enhance_runtime::wording::nearest;

use super::forms::Given;
use super::plan::{Attempt, Candidates, Plan};
use crate::check::lacks_required;
use crate::read::{View, value_of};
use crate::secrecy::type_may_hold_secrets;
use crate::write::context::WriteContext;
use crate::write::enums::{build_variant, build_variant_at};
use crate::write::journal::Built;
use crate::write::mode::WriteMode;
use crate::write::rejection::{reject, wrong_kind};

pub(super) fn build_untagged(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    choice: &'static Enum,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let selector = Selector { schema, choice, mode };
    let Item { data, origin } = item.opened();
    match data {
        Data::Empty => build_variant(context, schema, choice, data.at(origin), mode),
        Data::Typed(_, own) => selector.rust_value(context, own, data.at(origin)),
        // TOML has no null.
        Data::Table(entries)
            if entries.is_empty()
                && mode.source.kind == SourceKind::Toml
                && schema.unit_is_null()
                && schema.is_cleared_by_empty_table() =>
        {
            selector.value(context, Data::Value(Value::Null).at(origin))
        }
        data => selector.value(context, data.at(origin)),
    }
}

#[derive(Clone, Copy)]
struct Selector<'m> {
    schema: &'static Schema,
    choice: &'static Enum,
    mode: WriteMode<'m>,
}

/// What an attempt gave, kept out of the session until it is known to count.
struct AttemptResult {
    built: Option<Built>,
    problems: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl AttemptResult {
    fn report(self, context: &mut WriteContext<'_>) -> Option<Built> {
        context.session.problems.extend(self.problems);
        context.session.warnings.extend(self.warnings);
        self.built
    }
}

impl Selector<'_> {
    /// A Rust value selects the variant that holds its type. Failing that, it is plain data.
    fn rust_value(
        self,
        context: &mut WriteContext<'_>,
        own: &'static Schema,
        item: Item,
    ) -> Option<Built> {
        let holds_it = |variant: &Variant| {
            variant.newtype_field().is_some_and(|field| field.schema().core().id() == own.id())
        };
        match self.choice.variants.iter().position(holds_it) {
            Some(variant) => self.build(context, variant, item),
            None if matches!(own.shape, Shape::Struct(_) | Shape::Enum(_)) => {
                wrong_kind(context, self.schema, &item.data, &item.origin)
            }
            None => self.value(context, Data::Value(value_of(&item.data)).at(item.origin).opened()),
        }
    }

    fn value(self, context: &mut WriteContext<'_>, item: Item) -> Option<Built> {
        let Some(given) = Given::of(&item.data) else {
            return wrong_kind(context, self.schema, &item.data, &item.origin);
        };
        let coerces = self.schema.coerces(context.inherited.coerces, false);
        let text = text_of(&item.data);
        let untyped_text = text.filter(|_| self.mode.is_untyped());
        // With serde, a name is a string like any other.
        if (untyped_text.is_some() || !self.schema.unit_is_null())
            && let Some(unit) = self.unit_named(text, coerces && untyped_text.is_some())
        {
            return self.build(context, unit, item);
        }
        if given == Given::Null
            && self.schema.unit_is_null()
            && let Some(unit) = self.choice.variants.iter().position(is_offered_unit)
        {
            return self.build(context, unit, item);
        }

        let last_resort = self.unit_named(text, coerces);
        let candidates = Candidates::of(self.schema, self.choice, coerces);
        let plan = match untyped_text {
            Some(text) => candidates.plan_untyped(text),
            None => candidates.plan(&item.data, given),
        };
        let mut context = context.reborrow();
        if plan.converts && !context.inherited.take_detour() {
            return wrong_kind(&mut context, self.schema, &item.data, &item.origin);
        }
        // With one way to go there is no need for a copy, and some data cannot be copied.
        let has_one_way = plan.attempts.len() == 1 && !plan.converts;
        if let Some(closest) = plan.closest
            && (has_one_way || item.repeatable().is_none())
        {
            return self.build(&mut context, closest.variant, item);
        }
        let closest = match self.first_success(&mut context, &plan, &item) {
            Ok(outcome) => return outcome.report(&mut context),
            Err(closest) => closest,
        };
        match last_resort {
            Some(unit) => self.build(&mut context, unit, item),
            None => self.fail(&mut context, &plan, closest, &item),
        }
    }

    fn unit_named(self, text: Option<&str>, coerces: bool) -> Option<usize> {
        match variant_named(self.choice.variants, text?, coerces) {
            Matches::One(position) if self.choice.variants[position].is_unit() => Some(position),
            _ => None,
        }
    }

    fn build(self, context: &mut WriteContext<'_>, variant: usize, item: Item) -> Option<Built> {
        let selected = &self.choice.variants[variant];
        if let Some(given) = text_of(&item.data).filter(|_| selected.is_unit())
            && is_old_name(given, selected.name, selected.renamed_from)
        {
            let message =
                format!("{}: `{given}` was renamed to `{}`", context.subject(), selected.name);
            context.warn(Problem::new(ProblemKind::Deprecated, message), &item.origin);
        }
        build_variant_at(context, self.schema, self.choice, variant, item, self.mode)
    }

    /// The outcome of the first attempt that succeeds, or else that of the closest.
    fn first_success(
        self,
        context: &mut WriteContext<'_>,
        plan: &Plan,
        item: &Item,
    ) -> Result<AttemptResult, Option<AttemptResult>> {
        let mut closest = None;
        for attempt in &plan.attempts {
            let Some(copy) = item.repeatable() else { break };
            let outcome = self.attempt(context, *attempt, copy);
            let is_complete = outcome.built.as_ref().is_some_and(|built| {
                !lacks_required(View::new(&*built.value, self.schema, &built.state))
            });
            if is_complete {
                return Ok(outcome);
            }
            // A value that only lacks keys is better than an error, since a later source may add them.
            let has_value = |outcome: &AttemptResult| outcome.built.is_some();
            let is_first_value = has_value(&outcome) && !closest.as_ref().is_some_and(has_value);
            let is_closest = plan.closest == Some(*attempt);
            let is_table = Given::of(&item.data) == Some(Given::Table);
            if (is_first_value && !is_table)
                || (is_closest && !closest.as_ref().is_some_and(has_value))
            {
                closest = Some(outcome);
            }
        }
        Err(closest)
    }

    fn attempt(
        self,
        context: &mut WriteContext<'_>,
        attempt: Attempt,
        item: Item,
    ) -> AttemptResult {
        let problems_before = context.session.problems.len();
        let warnings_before = context.session.warnings.len();
        let mut context = context.reborrow();
        context.inherited.coerces = attempt.coerces;
        let built = self.build(&mut context, attempt.variant, item);
        AttemptResult {
            built,
            problems: context.session.problems.split_off(problems_before),
            warnings: context.session.warnings.split_off(warnings_before),
        }
    }

    /// Reports why no attempt succeeded.
    fn fail(
        self,
        context: &mut WriteContext<'_>,
        plan: &Plan,
        closest: Option<AttemptResult>,
        item: &Item,
    ) -> Option<Built> {
        let variants = self.choice.variants;
        let units = variants.iter().filter(|variant| is_offered_unit(variant));
        let near_names = text_of(&item.data)
            .map(|text| nearest(text, units.map(|unit| unit.name)))
            .unwrap_or_default();
        let blamed = plan.closest.map(|closest| closest.variant);
        // The errors of one variant would show a value that may be another's secret.
        let may_be_for_secret = plan.converts
            && plan.attempts.iter().any(|attempt| {
                Some(attempt.variant) != blamed
                    && variants[attempt.variant].newtype_field().is_some_and(|field| {
                        field.is_secret() || type_may_hold_secrets(field.schema())
                    })
            });
        match closest {
            Some(outcome) if outcome.built.is_some() => outcome.report(context),
            Some(mut outcome) if near_names.is_empty() && !may_be_for_secret => {
                if plan.converts
                    && variants.iter().filter(|variant| !variant.is_skipped).count() > 1
                {
                    let others = (0..variants.len()).filter(|position| {
                        Some(*position) != blamed && !variants[*position].is_skipped
                    });
                    let forms: Vec<_> =
                        others.map(|other| variants[other].untagged_form()).collect();
                    let note = format!("also accepted: {}", forms.join("; or "));
                    let noted =
                        outcome.problems.into_iter().map(|problem| problem.with_note(&note));
                    outcome.problems = noted.collect();
                }
                outcome.report(context)
            }
            _ if near_names.is_empty() => {
                wrong_kind(context, self.schema, &item.data, &item.origin)
            }
            _ => {
                let rejection = Rejection::UnknownName(near_names);
                reject(context, self.schema, &item.data, &item.origin, rejection);
                None
            }
        }
    }
}

fn is_offered_unit(variant: &Variant) -> bool {
    variant.is_unit() && !variant.is_skipped
}

fn text_of(data: &Data) -> Option<&str> {
    match data {
        Data::Value(Value::String(text)) => Some(text),
        _ => None,
    }
}
