//! The errors for data that a property does not accept.

use enhance_runtime::conversion::{Conversion, Leniency, Raw, Rejection};
use enhance_runtime::data::Data;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ScalarKind, Schema, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::quota::{ProblemList, omit};
use crate::check::accepts;
use crate::lazy::Supplier;
use crate::read::{Export, View, value_of};
use crate::secrecy::{RejectedValue, secrecy_of_parts, without_table_values};

/// Reports that `data` is not a kind of value that a `schema` takes, and returns `None`.
pub(super) fn wrong_kind<T>(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    data: &Data,
    origin: &Origin,
) -> Option<T> {
    reject(context, schema, data, origin, Rejection::WrongKind);
    None
}

/// Reports that `data` cannot become a `schema`.
#[cold]
pub(super) fn reject(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    data: &Data,
    origin: &Origin,
    rejection: Rejection,
) {
    if !matches!(data, Data::Call(_)) && omit(context.session, ProblemList::Errors, origin) {
        return;
    }
    let value = match data {
        Data::Call(call) => return reject_call(context, schema, &call.name, origin),
        Data::Typed(value, own) => {
            View::bare(&**value, own).export(Export::REPORT).unwrap_or_default()
        }
        data => value_of(data),
    };
    let inherited = context.inherited;
    let is_near_a_name =
        matches!(&rejection, Rejection::UnknownName(nearest) if !nearest.is_empty());
    let is_variant_name = inherited.expects_variant_name || is_near_a_name;
    let secrecy = inherited.secrecy.or(origin.secrecy()).or(secrecy_of_parts(data));
    let shown = RejectedValue::new(&value, schema, inherited.owner, secrecy, is_variant_name);

    let given = describe(data, &value, shown.value, inherited.secrecy);
    let cannot_set = format!("cannot set {} to {given}", context.subject());
    let invalid = Problem::new(ProblemKind::InvalidValue, &cannot_set);
    let problem = match rejection {
        Rejection::WrongKind => {
            invalid.with_optional_help(hint(context, schema, data, &value, origin))
        }
        Rejection::Because(reason) => {
            // The built-in reasons never quote the value, but a user's converter may.
            let is_custom = matches!(schema.shape, Shape::Scalar(ScalarKind::Custom(_), _));
            let reason = if is_custom {
                shown.reason.show_detail(without_table_values(reason, &value))
            } else {
                Some(reason)
            };
            match reason {
                Some(reason) => invalid.with_message(format!("{cannot_set}: {reason}")),
                None => invalid,
            }
        }
        Rejection::UnknownName(nearest) => {
            invalid.with_suggestions(&shown.value.show_detail(nearest).unwrap_or_default())
        }
        Rejection::Ambiguous(reason) => {
            Problem::new(ProblemKind::Ambiguous, format!("{cannot_set}: {reason}"))
        }
    };
    let problem = problem.with_note(format!("accepted: {}", accepts(schema, inherited.options)));
    context.report(problem.disclosing(shown.excerpt), origin);
}

/// What a message calls the data: `"many" (text)`, or `a provider of u32`.
fn describe(data: &Data, value: &Value, secrecy: Secrecy, place: Secrecy) -> String {
    let shown = secrecy.show_value(value);
    match (data, value) {
        (Data::Lazy(supplier), _) => match Supplier::of(supplier).provides() {
            Some(provided) => format!("a provider of {}", provided.name()),
            None => "a provider".to_owned(),
        },
        (Data::Empty, _) => "`Empty`".to_owned(),
        (Data::Reset, _) => "`Reset`".to_owned(),
        (Data::Typed(_, schema), _) => format!("{shown} ({})", schema.name()),
        (_, Value::Null) => shown,
        // It is hidden only as a precaution, so calling it a secret would mislead.
        (_, Value::List(_) | Value::Map(_)) if secrecy != place => value.type_name().to_owned(),
        _ => format!("{shown} ({})", value.type_name()),
    }
}

/// How to fix a value of the wrong kind.
fn hint(
    context: &WriteContext<'_>,
    schema: &Schema,
    data: &Data,
    value: &Value,
    origin: &Origin,
) -> Option<String> {
    // Only whoever writes Rust can give a type an attribute.
    let or_coerce = |hint: &str, what: &str| match origin.place() {
        Place::Code(_) => format!("{hint}; {what} only where the owner has `#[enhance(coerce)]`"),
        _ => hint.to_owned(),
    };
    let is_scalar = !matches!(value, Value::Null | Value::List(_) | Value::Map(_));
    let mut coercing = Conversion::new(&context.session.scope, Leniency::Coerce);
    let hint = match (&schema.shape, data) {
        (_, Data::Lazy(_)) => "only a `Property` of a matching type can follow a provider",
        (_, Data::Empty) => "this type has no empty value",
        (_, Data::Reset) => "only a declared property has a default to go back to",
        _ if value.is_null() => "only an optional property can be cleared",
        _ if !is_scalar || context.inherited.coerces => return None,
        (Shape::Scalar(ScalarKind::Text | ScalarKind::Custom(_), _), _) => "write it in quotes",
        (
            Shape::Scalar(ScalarKind::Bool | ScalarKind::Integer { .. } | ScalarKind::Float, ops),
            _,
        ) if ops.build(Raw::of(value), &mut coercing).is_ok() => {
            return Some(or_coerce("write it without quotes", "strings are converted"));
        }
        (Shape::List(_), _) => {
            return Some(or_coerce("write it in brackets", "one value becomes a list"));
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

fn reject_call(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    method: &str,
    origin: &Origin,
) {
    let help = match schema.core().shape {
        Shape::List(_) if schema.grows() => "add to it with `+=`, or replace it with `=`",
        Shape::Map(_) => "set one of its keys with `=`",
        _ => "set it with `=`",
    };
    let message = format!("{} has no method `{method}`", context.subject());
    context.session.path_was_not_found = true;
    let problem = Problem::new(ProblemKind::UnknownName, message).with_name(method).with_help(help);
    context.report(problem.about_key(), origin);
}

/// Reports a removal from a value that has nothing to remove.
pub(super) fn reject_removal(context: &mut WriteContext<'_>, origin: &Origin) {
    let message =
        format!("cannot remove from {}: it is not a list, a set or a map", context.subject());
    context.report(
        Problem::new(ProblemKind::InvalidValue, message).with_help("set it instead"),
        origin,
    );
}

/// Reports a path that continues where the value has no such part.
pub(super) fn reject_segment(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    segment: &Segment,
    origin: &Origin,
) {
    let part = print_path(std::slice::from_ref(segment));
    let mut problem =
        Problem::new(ProblemKind::UnknownName, format!("{} has no `{part}`", context.subject()));
    if let (Ok(position), Shape::List(_)) = (part.parse::<usize>(), &schema.core().shape) {
        problem = problem.with_help(format!("write `[{position}]`, with no dot"));
    }
    context.session.path_was_not_found = true;
    let problem = problem.with_name(part).with_note(format!("accepted: {}", schema.accepts()));
    context.report(problem.about_key(), origin);
}
