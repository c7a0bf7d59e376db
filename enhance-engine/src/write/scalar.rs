//! Converting one scalar, and reporting how it went.

use enhance_runtime::conversion::{Conversion, Leniency, Raw, Rejection};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::problem::Problem;
use enhance_runtime::schema::{ScalarKind, ScalarOps, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::journal::Built;
use super::mode::WriteMode;
use super::rejection::{reject, reject_segment};
use super::untyped::shell_value;
use crate::read::value_of;

/// The surroundings for converting a property whose owner `coerces` or not, in a node's `scope`.
#[inline]
pub(super) fn conversion<'a>(
    scope: &'a Scope,
    coerces: bool,
    mode: WriteMode<'a>,
) -> Conversion<'a> {
    let leniency = if coerces {
        Leniency::Coerce
    } else if mode.is_untyped() {
        Leniency::ParseText
    } else {
        Leniency::Strict
    };
    let scope = mode.source.scope.as_ref().unwrap_or(scope);
    Conversion { is_untyped: mode.is_untyped(), ..Conversion::new(scope, leniency) }
}

pub(super) fn build_scalar(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    kind: &ScalarKind,
    ops: &dyn ScalarOps,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let computed;
    let value = match item.data {
        // A string needs no conversion, and moving it saves a copy.
        Data::Value(Value::String(text)) if schema.is_string() => {
            return Some(Built::written(Box::new(text), mode.rank, &item.origin));
        }
        Data::Value(ref value @ Value::String(ref text)) if mode.is_untyped() => {
            match shell_value(kind, text) {
                Some(respelled) => {
                    computed = respelled;
                    &computed
                }
                None => value,
            }
        }
        Data::Value(Value::Map(_)) | Data::Table(_)
            if matches!(kind, ScalarKind::Duration)
                && context.inherited.owner.about.like_serde.is_some() =>
        {
            let table = value_of(&item.data);
            computed = serde_duration(&table).unwrap_or(table);
            &computed
        }
        Data::Value(ref value) => value,
        Data::At(ref segment, _) => {
            reject_segment(context, schema, segment, &item.origin);
            return None;
        }
        Data::Empty => {
            computed = empty_scalar(kind);
            &computed
        }
        ref data => {
            computed = value_of(data);
            &computed
        }
    };
    let converted =
        convert(context, schema, value, &item, mode, |raw, conversion| ops.build(raw, conversion))?;
    Some(Built::written(converted, mode.rank, &item.origin))
}

/// Runs `parse` on `value`, the plain form of `item`, and reports its warning or its rejection.
pub(super) fn convert<T>(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    value: &Value,
    item: &Item,
    mode: WriteMode<'_>,
    parse: impl FnOnce(Raw<'_>, &mut Conversion<'_>) -> Result<T, Rejection>,
) -> Option<T> {
    let mut conversion = conversion(&context.session.scope, context.inherited.coerces, mode)
        .with_paths(context.inherited.paths);
    let parsed = if value.is_null() {
        Err(Rejection::WrongKind)
    } else {
        parse(Raw::of(value), &mut conversion)
    };
    match parsed {
        Ok(converted) => {
            if let Some((kind, warning)) = conversion.warning {
                let message = format!("{}: {warning}", context.subject());
                context.warn(Problem::new(kind, message), &item.origin);
            }
            Some(converted)
        }
        Err(rejection) => {
            reject(context, schema, &item.data, &item.origin, rejection);
            None
        }
    }
}

/// Our spelling of serde's `{ secs = 1, nanos = 0 }`.
fn serde_duration(table: &Value) -> Option<Value> {
    let part = |key: &str| match table.get(key)? {
        Value::Number(number) if number.is_integer() => Some(number.to_string()),
        _ => None,
    };
    let has_other_keys = table.as_map()?.len() != 2;
    (!has_other_keys).then_some(format!("{}s {}ns", part("secs")?, part("nanos")?).into())
}

/// Null, which is rejected, for a kind with no empty value.
fn empty_scalar(kind: &ScalarKind) -> Value {
    match kind {
        ScalarKind::Bool => false.into(),
        ScalarKind::Integer { non_zero: false, .. }
        | ScalarKind::Float
        | ScalarKind::BigInteger
        | ScalarKind::BigDecimal => 0.into(),
        ScalarKind::Text => "".into(),
        ScalarKind::Duration => "0s".into(),
        ScalarKind::Choice(variants) => {
            variants.iter().find(|variant| variant.is_default).map(|variant| variant.name).into()
        }
        _ => Value::Null,
    }
}
