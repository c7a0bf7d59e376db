//! `range` and `length`: comparing values with them, and putting them into words.

use std::ops::{Bound, RangeBounds};
use std::time::Duration;

use enhance_runtime::conversion::{Conversion, Leniency, Raw};
use enhance_runtime::convert::Notation;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{PropertyOptions, ScalarKind, Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use crate::read::View;

/// A number or a duration, in a form that compares exactly. Negative integers are declared first,
/// so the derived order is right for all integers.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Magnitude {
    Negative(i128),
    Natural(u128),
    Float(f64),
    Duration(Duration),
}

impl Magnitude {
    fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Number(number) if number.is_integer() => match number.as_i64() {
                Some(small) => Some(Self::of_signed(small.into())),
                None => {
                    let digits = number.decimal();
                    digits.parse().map(Self::Natural).or(digits.parse().map(Self::Negative)).ok()
                }
            },
            Value::Number(number) => Some(Self::Float(number.as_f64())),
            text => {
                let scope = Scope::global();
                let mut conversion = Conversion::new(&scope, Leniency::Strict);
                Duration::parse(Raw::of(text), &mut conversion).ok().map(Self::Duration)
            }
        }
    }

    fn of_signed(integer: i128) -> Self {
        u128::try_from(integer).map_or(Self::Negative(integer), Self::Natural)
    }

    /// The integer before this one.
    fn previous(self) -> Option<Self> {
        match self {
            Self::Natural(0) => Some(Self::Negative(-1)),
            Self::Natural(integer) => Some(Self::Natural(integer - 1)),
            Self::Negative(integer) => integer.checked_sub(1).map(Self::Negative),
            Self::Float(_) | Self::Duration(_) => None,
        }
    }

    fn value(self) -> Value {
        match self {
            Self::Negative(integer) => integer.into(),
            Self::Natural(integer) => integer.into(),
            Self::Float(float) => float.into(),
            Self::Duration(duration) => Duration::export(&duration),
        }
    }
}

/// The `range` of a property. A range of integers always includes its end: `0..10` is `0..=9`.
#[derive(Clone, Copy)]
pub struct ValueRange {
    min: Option<Magnitude>,
    max: Bound<Magnitude>,
}

impl ValueRange {
    /// The range in `options`, if there is one.
    pub fn of(options: &PropertyOptions) -> Option<Self> {
        let (start, end) = options.range?();
        let min = match &start {
            Bound::Included(min) => Magnitude::of(min),
            _ => None,
        };
        let max = match &end {
            Bound::Included(max) => Bound::Included(Magnitude::of(max)?),
            Bound::Excluded(limit) => {
                let limit = Magnitude::of(limit)?;
                limit.previous().map_or(Bound::Excluded(limit), Bound::Included)
            }
            Bound::Unbounded => Bound::Unbounded,
        };
        Some(Self { min, max })
    }

    /// The part of this range that a scalar of this `kind` can hold.
    #[must_use]
    pub fn within(mut self, kind: &ScalarKind) -> Self {
        if let ScalarKind::Integer { min, max, non_zero } = *kind {
            let lowest = Magnitude::of_signed(if non_zero && min == 0 { 1 } else { min });
            self.min = self.min.filter(|own| *own > lowest).or(Some(lowest));
            if self.max == Bound::Unbounded {
                self.max = Bound::Included(Magnitude::Natural(max));
            }
        }
        self
    }

    /// The lowest value that is allowed.
    pub fn min(&self) -> Option<Value> {
        self.min.map(Magnitude::value)
    }

    /// The upper end.
    pub fn max(&self) -> Bound<Value> {
        self.max.map(Magnitude::value)
    }

    /// Whether the range allows `value`, which is an exported number or duration.
    pub fn contains(&self, value: &Value) -> bool {
        let bounds = (self.min.map_or(Bound::Unbounded, Bound::Included), self.max);
        Magnitude::of(value).is_some_and(|magnitude| bounds.contains(&magnitude))
    }

    /// Such as "from 0 to 9" or "at least 1s".
    pub fn phrase(&self) -> String {
        match (self.min(), self.max()) {
            (Some(min), Bound::Included(max)) => format!("from {min} to {max}"),
            (Some(min), Bound::Excluded(limit)) => format!("at least {min} and less than {limit}"),
            (Some(min), Bound::Unbounded) => format!("at least {min}"),
            (None, Bound::Included(max)) => format!("at most {max}"),
            (None, Bound::Excluded(limit)) => format!("less than {limit}"),
            (None, Bound::Unbounded) => "any value".to_owned(),
        }
    }

    /// What a scalar of this `kind` accepts within the range, such as "an integer from 0 to 9".
    pub fn accepts(&self, kind: &ScalarKind) -> String {
        let noun = match kind {
            ScalarKind::Integer { .. } => "an integer",
            ScalarKind::Duration => "a duration",
            _ => "a number",
        };
        let range = self.within(kind);
        let has_both_ends = range.min.is_some() && matches!(range.max, Bound::Included(_));
        let link = if has_both_ends { "" } else { " that is" };
        let excludes_zero = matches!(kind, ScalarKind::Integer { non_zero: true, .. })
            && range.contains(&Value::from(0));
        let exception = if excludes_zero { ", but not 0" } else { "" };
        format!("{noun}{link} {}{exception}", range.phrase())
    }
}

/// What a `length` counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LengthUnit {
    /// The Unicode scalar values of a string, as in JSON Schema.
    Characters,
    /// The elements of a list or a set.
    Elements,
    /// The entries of a map.
    Entries,
}

impl LengthUnit {
    /// The unit of a value of this type.
    pub fn of(schema: &'static Schema) -> Self {
        match schema.core().shape {
            Shape::List(_) => Self::Elements,
            Shape::Map(_) => Self::Entries,
            _ => Self::Characters,
        }
    }

    fn count(self, count: usize) -> String {
        let noun = match (self, count) {
            (Self::Characters, 1) => "character",
            (Self::Characters, _) => "characters",
            (Self::Elements, 1) => "element",
            (Self::Elements, _) => "elements",
            (Self::Entries, 1) => "entry",
            (Self::Entries, _) => "entries",
        };
        format!("{count} {noun}")
    }
}

/// The `length` of a property. Both ends are included.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct LengthRange {
    pub min: usize,
    pub max: Option<usize>,
}

impl LengthRange {
    /// The length in `options`, if there is one.
    pub fn of(options: &PropertyOptions) -> Option<Self> {
        let (start, end) = options.length?;
        let min = if let Bound::Included(min) = start { min } else { 0 };
        let max = match end {
            Bound::Included(max) => Some(max),
            Bound::Excluded(limit) => Some(limit.saturating_sub(1)),
            Bound::Unbounded => None,
        };
        Some(Self { min, max })
    }

    /// Whether a value may have this length.
    pub fn contains(&self, length: usize) -> bool {
        self.min <= length && self.max.is_none_or(|max| length <= max)
    }

    /// Such as "at least 1 element".
    pub fn phrase(&self, unit: LengthUnit) -> String {
        match (self.min, self.max) {
            (min, None) => format!("at least {}", unit.count(min)),
            (min, Some(max)) if min == max => format!("exactly {}", unit.count(max)),
            (0, Some(max)) => format!("at most {}", unit.count(max)),
            (min, Some(max)) => format!("from {min} to {}", unit.count(max)),
        }
    }
}

/// [`Schema::accepts`] for a property with these `options`, or for one of its elements.
pub fn accepts(schema: &'static Schema, options: &PropertyOptions) -> String {
    match (&schema.core().shape, ValueRange::of(options)) {
        (Shape::Scalar(kind, _), Some(range)) => range.accepts(kind),
        (Shape::List(list), Some(_)) => {
            format!("a list, each element {}", accepts((list.element)(), options))
        }
        (Shape::Map(map), Some(_)) => {
            format!("a table, each value {}", accepts((map.value)(), options))
        }
        _ => schema.accepts(),
    }
}

/// Whether `options` has a `range` or a `length`.
#[inline]
pub(super) fn has_constraints(options: &PropertyOptions) -> bool {
    options.range.is_some() || options.length.is_some()
}

/// What an error about a missing value adds to the accepted values, such as ", with at least 1
/// element".
pub(super) fn length_clause(schema: &'static Schema, options: &PropertyOptions) -> String {
    let clause = |length: LengthRange| format!(", with {}", length.phrase(LengthUnit::of(schema)));
    LengthRange::of(options).map(clause).unwrap_or_default()
}

/// Whether the value of a property meets the `range` and the `length` in its `options`.
pub fn meets_constraints(view: View<'_>, options: &PropertyOptions) -> bool {
    let mut is_met = true;
    each_violation(view, options, &Trail::Root(""), &mut |_, _, _| is_met = false);
    is_met
}

/// Calls `report` with each part of `view` that `options` does not allow, and the reason.
pub(super) fn each_violation(
    view: View<'_>,
    options: &PropertyOptions,
    trail: &Trail<'_>,
    report: &mut dyn FnMut(View<'_>, &Trail<'_>, String),
) {
    if let Some(allowed) = LengthRange::of(options)
        && let Some((length, unit)) = measure(view.unwrapped())
        && !allowed.contains(length)
    {
        let mut reason = format!("it must have {}", allowed.phrase(unit));
        // The length of a secret helps to guess it.
        if length > 0 && !view.secrecy.is_secret() {
            reason.push_str(&format!(", and has {length}"));
        }
        report(view, trail, reason);
    }
    if let Some(range) = ValueRange::of(options) {
        each_outside(view, &range, trail, report);
    }
}

fn each_outside(
    view: View<'_>,
    range: &ValueRange,
    trail: &Trail<'_>,
    report: &mut dyn FnMut(View<'_>, &Trail<'_>, String),
) {
    view.walk(trail, &mut |trail, part| match &part.schema.shape {
        Shape::Scalar(_, ops) if !range.contains(&ops.export(part.value)) => {
            report(part, trail, format!("it must be {}", range.phrase()));
        }
        // Whoever reads a property that cannot be evaluated gets that error.
        Shape::Lazy(_) => {
            if let Ok(Some(held)) = part.read_held() {
                each_outside(held.view(), range, trail, report);
            }
        }
        _ => {}
    });
}

fn measure(view: View<'_>) -> Option<(usize, LengthUnit)> {
    match &view.schema.shape {
        Shape::Lazy(_) => measure(view.read_held().ok()??.view().unwrapped()),
        Shape::List(list) => Some((list.ops.count(view.value), LengthUnit::Elements)),
        Shape::Map(map) => Some((map.ops.entries(view.value).count(), LengthUnit::Entries)),
        // A converter's type has the length of what it exports.
        Shape::Scalar(_, ops) => match ops.export(view.value) {
            Value::List(elements) => Some((elements.len(), LengthUnit::Elements)),
            Value::Map(entries) => Some((entries.len(), LengthUnit::Entries)),
            text => Some((text.to_string().chars().count(), LengthUnit::Characters)),
        },
        _ => None,
    }
}
