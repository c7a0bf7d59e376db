//! Following and changing paths in a plain [`Value`].

use enhance_runtime::path::Segment;
use enhance_runtime::value::{Map, Value};

pub(super) fn part<'v>(value: &'v Value, segment: &Segment) -> Option<&'v Value> {
    match segment {
        Segment::Index(position) => value.as_list()?.get(*position),
        Segment::Key(key) | Segment::Variable(key) => value.get(key),
    }
}

pub(super) fn value_at<'v>(value: &'v Value, path: &[Segment]) -> Option<&'v Value> {
    path.iter().try_fold(value, part)
}

/// `value` inside the tables and lists that `path` names.
pub(super) fn nested(path: &[Segment], value: &Value) -> Value {
    path.iter().rfold(value.clone(), |inner, segment| match segment {
        Segment::Index(_) => Value::List(vec![inner]),
        Segment::Key(key) | Segment::Variable(key) => Map::from_iter([(key, inner)]).into(),
    })
}

/// Puts `value` at `path`, in place of whatever is in the way.
pub(super) fn put(whole: &mut Value, path: &[Segment], value: &Value) {
    match (whole, path) {
        (Value::Map(table), [Segment::Key(key), rest @ ..]) => {
            put(table.entry(key.clone()).or_default(), rest, value);
        }
        (Value::List(elements), [Segment::Index(position), rest @ ..]) => {
            match elements.get_mut(*position) {
                Some(element) => put(element, rest, value),
                None => elements.push(nested(rest, value)),
            }
        }
        (whole, _) => *whole = nested(path, value),
    }
}

/// Removes what is at `path`.
pub(super) fn take(whole: &mut Value, path: &[Segment]) {
    match (whole, path) {
        (Value::Map(table), [Segment::Key(key)]) => _ = table.shift_remove(key),
        (Value::List(elements), [Segment::Index(position)]) if *position < elements.len() => {
            elements.remove(*position);
        }
        (Value::Map(table), [Segment::Key(key), rest @ ..]) => {
            if let Some(inner) = table.get_mut(key) {
                take(inner, rest);
            }
        }
        (Value::List(elements), [Segment::Index(position), rest @ ..]) => {
            if let Some(inner) = elements.get_mut(*position) {
                take(inner, rest);
            }
        }
        _ => {}
    }
}

/// Whether two values are equal, where NaN equals itself.
pub(super) fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::List(one), Value::List(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| is_same(a, b))
        }
        (Value::Map(one), Value::Map(other)) => {
            one.len() == other.len()
                && one.iter().all(|(key, a)| other.get(key).is_some_and(|b| is_same(a, b)))
        }
        _ => {
            one == other || [one, other].iter().all(|value| value.as_f64().is_some_and(f64::is_nan))
        }
    }
}
