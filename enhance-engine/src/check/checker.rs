//! The final checks: required properties, then `range` and `length`, then validators.

use enhance_runtime::erased::Erased;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{
    LazyShape, ListKind, PropertyOptions, PropertySchema, Schema, Shape, Validator,
};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::state::{Rank, State, UNTOUCHED};
use enhance_runtime::wording::brief;

use super::constraints::{accepts, each_violation, has_constraints, length_clause};
use super::origins::add_origin_notes;
use crate::long_paths::brief_path;
use crate::read::{Export, View, clashes};
use crate::secrecy::{Masker, may_hold_secrets};

/// Reports what is missing or invalid in the value at `path`, and makes its lazy properties final
/// on their first read. A later write to one of those is told that it was `closed_at` that place.
pub fn check(view: View<'_>, path: &str, closed_at: &Origin, problems: &mut Vec<Problem>) {
    let mut checker = Checker { closed_at, problems, unusable_count: 0 };
    checker.check(view, &Trail::Root(path), None);
}

/// Whether anything inside the value is required and is not set.
pub(crate) fn lacks_required(view: View<'_>) -> bool {
    let mut lacks = false;
    view.walk(&Trail::Root(""), &mut |trail, part| {
        let options =
            part.property.map_or(&PropertyOptions::NONE, |(_, property)| property.options());
        lacks = lacks || missing(part, trail, options, None).is_some();
    });
    lacks
}

struct Checker<'a> {
    closed_at: &'a Origin,
    problems: &'a mut Vec<Problem>,
    /// How many values are missing or out of range so far. A validator never sees a value with one
    /// of those in it.
    unusable_count: usize,
}

impl Checker<'_> {
    /// `owner_origin` is the nearest table that was written, where a missing key would have to go.
    fn check(&mut self, view: View<'_>, trail: &Trail<'_>, owner_origin: Option<&Origin>) {
        // A field's options are for the `Option<T>`, and not again for the `T` inside it.
        let options = match (view.property, trail) {
            (None, _) | (_, Trail::Below(_, Step::Inner)) => &PropertyOptions::NONE,
            (Some((_, property)), _) => property.options(),
        };
        if let Some(cell) = view.lazy_cell() {
            cell.finalize_on_read(self.closed_at.clone());
        }
        if let Some(problems) = missing(view, trail, options, owner_origin) {
            self.problems.extend(problems);
            self.unusable_count += 1;
            return;
        }
        if let Shape::Lazy(lazy) = &view.schema.shape {
            return self.check_lazy(view, lazy, options, trail, owner_origin);
        }
        let unusable_before = self.unusable_count;
        if !is_plain_data(view.schema) && !holds_only_plain_data(view) {
            self.problems.extend(clashes(view, &|| brief_path(trail)));
            let own_origin = view.state.origin.as_ref().filter(|_| view.state.rank > Rank::Default);
            view.each_part_on(trail, &mut |trail, part| {
                self.check(part, trail, own_origin.or(owner_origin))
            });
        }
        if self.unusable_count == unusable_before && has_constraints(options) {
            self.check_constraints(view, options, trail, owner_origin);
        }
        if self.unusable_count == unusable_before {
            self.validate(view, trail, view.value, view.schema.about.validate);
            self.validate(view, trail, view.value, options.validate);
        }
    }

    fn check_lazy(
        &mut self,
        view: View<'_>,
        lazy: &LazyShape,
        options: &PropertyOptions,
        trail: &Trail<'_>,
        owner_origin: Option<&Origin>,
    ) {
        let inner = (lazy.inner)();
        let has_properties = || inner.any_nested(|schema| schema.all_properties().next().is_some());
        // A live link is left unevaluated unless a check needs its value.
        let held = if checks_value(options) || inner.any_nested(has_checks) {
            view.read_held()
        } else if !view.is_live() && has_properties() {
            view.peek_held()
        } else {
            return;
        };
        match held {
            Ok(Some(held)) => {
                let unusable_before = self.unusable_count;
                let own_origin = view.origin();
                let trail_inside = Trail::Below(trail, Step::Inner);
                self.check(held.view(), &trail_inside, own_origin.as_ref().or(owner_origin));
                if self.unusable_count == unusable_before && has_constraints(options) {
                    self.check_constraints(view, options, trail, owner_origin);
                }
                if self.unusable_count == unusable_before {
                    self.validate(view, trail, held.view().value, options.validate);
                }
            }
            Ok(None) => {}
            Err(error) => self.problems.extend(error.into_problems()),
        }
    }

    fn check_constraints(
        &mut self,
        view: View<'_>,
        options: &PropertyOptions,
        trail: &Trail<'_>,
        owner_origin: Option<&Origin>,
    ) {
        // `Property::set` leaves the state alone, so only the property knows where it was called.
        let lazy_origin = view.lazy_cell().and_then(|_| view.origin());
        each_violation(view, options, trail, &mut |part, trail, reason| {
            let problem = invalid_value(part, &brief_path(trail), &reason);
            let origin = part.origin().or_else(|| lazy_origin.clone());
            let problem = match origin {
                Some(origin) => problem.with_origin(origin),
                None if part.state.rank == Rank::Default => {
                    problem.with_origin(part.state.origin.clone()).with_note("this is its default")
                }
                None => problem
                    .with_origin(owner_origin.cloned())
                    .with_note("nothing has set it")
                    .about_key(),
            };
            self.problems.push(problem.with_path(brief_path(trail)).disclosing(disclosure(view)));
            self.unusable_count += 1;
        });
    }

    /// `value` is that of `view`, or what it holds if it is a `Property`.
    fn validate(
        &mut self,
        view: View<'_>,
        trail: &Trail<'_>,
        value: &Erased,
        validator: Option<Validator>,
    ) {
        let Some(Err(reason)) = validator.map(|validate| validate(value)) else { return };
        let path = brief_path(trail);
        let reason = Masker::of([view]).text(&reason);
        let origin = view.origin().or_else(|| view.state.origin.clone());
        let mut problem = match view.schema.core().shape {
            Shape::Struct(_) | Shape::Enum(_) => {
                let message = format!("{} is not valid: {reason}", view.title(&path));
                let problem = Problem::new(ProblemKind::Validation, message).with_origin(origin);
                add_origin_notes(problem, view, &path, &reason)
            }
            _ => invalid_value(view, &path, &reason).with_origin(origin),
        };
        if view.state.rank == Rank::Default {
            problem = problem.with_note("this is its default");
        }
        self.problems.push(problem.with_path(path).disclosing(disclosure(view)));
    }
}

fn invalid_value(view: View<'_>, path: &str, reason: &str) -> Problem {
    let shown = view.secrecy.show_value(&view.export(Export::REPORT).unwrap_or_default());
    let message = format!("{} cannot be {shown}: {reason}", subject(view, path));
    Problem::new(ProblemKind::Validation, message)
}

/// How much of the text that set `view` an excerpt may show.
fn disclosure(view: View<'_>) -> Disclosure {
    view.secrecy.disclosure().max(Disclosure::of_value(may_hold_secrets(view)))
}

/// The problem with the first required property inside `view` that is not set.
pub(crate) fn first_unset(view: View<'_>, path: impl FnOnce() -> String) -> Option<Problem> {
    first_unset_counting(view, path).0
}

/// [`first_unset`], with the number of values that it looked at.
pub(crate) fn first_unset_counting(
    view: View<'_>,
    path: impl FnOnce() -> String,
) -> (Option<Problem>, usize) {
    let mut visited = 0;
    if has_only_scalars(view.schema) {
        return (None, visited);
    }
    (find_unset(view, &Trail::Root(&path()), &mut visited), visited)
}

fn find_unset(view: View<'_>, trail: &Trail<'_>, visited: &mut usize) -> Option<Problem> {
    *visited += 1;
    let is_declared = !matches!(trail, Trail::Below(_, Step::Inner));
    let property = view.property.filter(|_| is_declared);
    let options = property.map_or(&PropertyOptions::NONE, |(_, property)| property.options());
    // Without a state, as in a set, a value was checked when it was built.
    let has_state = !std::ptr::eq(view.state, &UNTOUCHED);
    let mut first = None;
    if has_state && view.lazy_cell().is_none() {
        first = missing(view, trail, options, None).and_then(|mut found| found.pop());
    }
    if !has_only_scalars(view.schema) {
        view.each_part_on(trail, &mut |trail, part| {
            if first.is_none() {
                first = find_unset(part, trail, visited);
            }
        });
    }
    first
}

/// Whether no part of such a value can be unset.
fn has_only_scalars(schema: &Schema) -> bool {
    is_plain_data(schema)
        || matches!(&schema.shape, Shape::Map(map) if is_plain_data((map.value)()))
}

/// The problems with a value that is needed and is not there.
fn missing(
    view: View<'_>,
    trail: &Trail<'_>,
    options: &PropertyOptions,
    owner_origin: Option<&Origin>,
) -> Option<Vec<Problem>> {
    let cell = view.lazy_cell();
    if !view.state.rejected_default().is_empty() && !cell.is_some_and(|cell| cell.is_set()) {
        return Some(view.state.rejected_default().to_vec());
    }
    let has_value = match (cell, options.required) {
        (Some(_), false) => true,
        (Some(cell), true) if cell.origin().is_none() => false,
        (Some(cell), true) => match cell.peek() {
            Ok(Some(_)) => true,
            Ok(None) => return Some(vec![cell.absence()]),
            Err(error) => return Some(error.into_problems()),
        },
        (None, false) => view.state.rank != Rank::Absent,
        (None, true) => {
            // Its own default counts, but the defaults of the properties inside it do not.
            let is_set =
                view.state.rank >= Rank::Default || view.state.highest_rank() > Rank::Default;
            is_set && !view.is_none()
        }
    };
    if has_value {
        return None;
    }
    let path = brief_path(trail);
    let problem = Problem::new(
        ProblemKind::Missing,
        format!("{} is required, and is not set", subject(view, &path)),
    )
    .with_help(advice_to_set(view.schema, options));
    Some(vec![problem.with_path(path).with_origin(owner_origin.cloned()).about_key()])
}

fn advice_to_set(schema: &'static Schema, options: &PropertyOptions) -> String {
    let mut advice =
        format!("set it to {}{}", accepts(schema, options), length_clause(schema, options));
    if let Some(example) = options.example {
        advice.push_str(&format!("; for example, {}", brief(&example())));
    }
    if let Some(variable) = options.env.first() {
        advice.push_str(&format!("; the environment variable `{variable}` also sets it"));
    }
    advice
}

fn subject(view: View<'_>, path: &str) -> String {
    match view.property {
        // Files have no name for a flattened field.
        Some((owner, property)) if property.options().flatten => {
            let place =
                if path.is_empty() { owner.name() } else { format!("`{path}` ({})", owner.name()) };
            format!("the {} in {place}", view.schema.name())
        }
        Some((owner, _)) => format!("`{path}` of {}", owner.name()),
        None if path.is_empty() => view.schema.name(),
        None => format!("`{path}`"),
    }
}

pub(crate) fn checks_value(options: &PropertyOptions) -> bool {
    options.validate.is_some() || has_constraints(options)
}

fn has_checks(schema: &Schema) -> bool {
    schema.about.validate.is_some()
        || schema.all_properties().any(|property| checks_value(property.options()))
}

/// Whether nothing inside a value of this type can be missing or invalid.
fn is_plain_data(schema: &Schema) -> bool {
    match &schema.shape {
        Shape::Scalar(..) | Shape::Dynamic => true,
        Shape::List(list) if !matches!(list.kind, ListKind::Array(_)) => {
            let element = (list.element)();
            matches!(element.shape, Shape::Scalar(..)) && element.about.validate.is_none()
        }
        _ => false,
    }
}

/// Whether this is a struct, or a map of structs, whose properties give nothing to check. That
/// saves visiting them, and sorting the keys of a `HashMap`.
fn holds_only_plain_data(view: View<'_>) -> bool {
    match &view.schema.shape {
        Shape::Map(map) => {
            let entry = (map.value)();
            entry.about.validate.is_none()
                && has_plain_properties(entry)
                && view
                    .state
                    .entry_states()
                    .all(|state| state.has_value() && has_all_properties(state))
        }
        _ => has_plain_properties(view.schema) && has_all_properties(view.state),
    }
}

fn has_plain_properties(schema: &Schema) -> bool {
    let is_plain = |property: &PropertySchema| {
        let options = property.options();
        let held = match property.schema().shape {
            Shape::Optional(inner, _) => inner(),
            _ => property.schema(),
        };
        is_plain_data(held)
            && held.about.validate.is_none()
            && !options.required
            && !options.flatten
            && !checks_value(options)
    };
    matches!(&schema.shape, Shape::Struct(record) if record.properties.iter().all(is_plain))
}

fn has_all_properties(state: &State) -> bool {
    state.extensions().next().is_none() && state.children().iter().all(State::has_value)
}
