//! Skipping invalid values with a warning, for a source that requests it.
//!
//! A rejected write changes nothing, so skipping only has to turn its problems into warnings. That
//! happens at the innermost property or map entry, before an enclosing value that is being built
//! sees the problems and is dropped. So `db = { port = "x", host = "h" }` still sets `host`.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{PropertySchema, Shape};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::mode::WriteMode;
use super::session::Session;
use crate::check::{check, checks_value};
use crate::read::View;

/// Makes warnings of the problems from position `first` on, if they are all about values.
pub(super) fn skip_invalid_values(session: &mut Session, first: usize) {
    let is_about_value = |problem: &Problem| {
        use ProblemKind::{Ambiguous, InvalidValue, Missing, Validation};
        matches!(problem.kind(), InvalidValue | Validation | Ambiguous | Missing)
            || problem.omitted() > 0
    };
    if session.problems[first..].iter().all(is_about_value) {
        session.warnings.extend(session.problems.drain(first..).map(skipped));
    }
}

/// The warning that takes the place of `problem`.
pub fn skipped(problem: Problem) -> Problem {
    if problem.omitted() > 0 { problem } else { problem.with_note("the value is skipped") }
}

/// Checks `item` against the `range`, `length` and validator of `field`, and reports what fails.
/// These are otherwise checked on the final value, when it is too late to skip a write.
pub(super) fn check_in_advance(
    field: &mut Cursor<'_>,
    property: &'static PropertySchema,
    item: &Item,
    mode: WriteMode<'_>,
) {
    let has_checks = checks_value(property.options())
        || field.schema.any_nested(|nested| nested.about.validate.is_some());
    if !has_checks || !replaces_value(field, &item.data) {
        return;
    }
    let Some(copy) = item.repeatable() else { return };
    let problems_before = field.context.problem_count();
    let warnings_before = field.session().warnings.len();
    let built = mode.build(&mut field.context, field.schema, copy);
    // The real write reports these.
    field.session().problems.truncate(problems_before);
    field.session().warnings.truncate(warnings_before);
    let Some(built) = built else { return };

    let mut view =
        View::new(&*built.value, field.schema, &built.state).within(field.view().secrecy);
    view.property = Some((field.context.inherited.owner, property));
    let mut problems = Vec::new();
    check(view, &field.path(), &item.origin, &mut problems);
    problems.retain(|problem| problem.kind() == ProblemKind::Validation);
    field.session().problems.extend(problems);
}

/// Whether `data` gives the whole value. What is merged or appended cannot be judged alone.
fn replaces_value(field: &Cursor<'_>, data: &Data) -> bool {
    let is_whole = match data {
        Data::Value(value) => !matches!(value, Value::Map(_)),
        data => matches!(data, Data::List(_) | Data::UntypedText(_)),
    };
    is_whole
        && !field.context.inherited.appends
        && !matches!(field.schema.core().shape, Shape::Struct(_) | Shape::Container(_))
}
